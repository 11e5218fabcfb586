# A planetary stage: the sun drives, the ring is held, and the carrier's shaft carries a pulley.
# Each planet runs on one bearing. By hand:
#   Carrier speed                   1500 * 24 / (24 + 96)            =  300 r/min
#   Planet speed on its pin         (1500 - 300) * 24 / 36           =  800 r/min
#   Tangential force at each mesh   2 * 150,000 N mm / (48 mm * 3)   = 2083 N
#   Load on a pin                   sun's and ring's forces add      = 4167 N, times load_sharing
# The separating forces cancel. A 0.5 kg planet adds 30 N of centrifugal force, at right angles.
name: Planetary stage

duty: [{speed: 1500, torque: 150}]
conditions: {lubricant: VG 220, temperature: 65}
require: {life: 20000, static_safety: 2}

positions:
  planet: {bore: {min: 15}, width: {max: 30}, families: [needle_roller, cylindrical_roller]}
  carrier_A: {bore: 45}
  carrier_B: {bore: 45}

shafts:
  motor: {}  # the sun sits on the motor's shaft
  carrier:
    supports: {carrier_A: 0, carrier_B: 90}
    forces: [{at: 150, y: -2500}]

drive: motor
meshes:
  - type: planetary
    sun: {shaft: motor, teeth: 24}
    planet: {teeth: 36, count: 3, bearings: {planet: 0}, mass: 0.5}
    ring: {teeth: 96}
    carrier: {shaft: carrier, at: -45}
    module: 2
    face_width: 30
    load_sharing: 1.15
