# A planetary stage: three planet bearings as one `count` position, and the carrier's shaft.
# Sun 24 teeth, planets 36, fixed ring 96, module 2; the sun takes 150 N m at 1500 r/min.
#   Carrier speed                   1500 * 24 / (24 + 96)            =  300 r/min
#   Planet speed on its pin         (1500 - 300) * 24 / 36           =  800 r/min
#   Tangential force at each mesh   2 * 150,000 N mm / (48 mm * 3)   = 2083 N
#   Load on a pin                   sun's and ring's forces add      = 4167 N
# The separating forces cancel. A 0.5 kg planet adds 30 N of centrifugal force, at right angles.
name: Planetary stage

conditions: {lubricant: VG 220, temperature: 65}
require: {life: 20000, static_safety: 2}

offer:  # the carrier holds gears, so nothing soft
  families: [deep_groove_ball, cylindrical_roller, tapered_roller]
  exclude: ["618*", "619*", "68*", "69*", "160*"]

positions:
  planet:
    count: 3
    radial: 4167 N
    speed: 800
    bore: {min: 15}
    outside: {max: 55}       # leaves a rim under the teeth of the 72 mm planet
    width: {max: 30}
    families: [needle_roller, cylindrical_roller]
    conditions:
      rotating_ring: outer
      load_factor: 1.15      # planets do not share the load equally
  carrier_A: {bore: 45}
  carrier_B: {bore: 45}

shafts:
  carrier:
    supports: {carrier_A: 0, carrier_B: 90}
    speed: 300
    forces: [{at: 150, y: -2500}]
