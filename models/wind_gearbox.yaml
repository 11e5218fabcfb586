# A wind turbine's gearbox of about 600 kW, ratio 81.5: a planetary stage, and two helical ones.
# The rotor has main bearings of its own, so the carrier takes torque and a share of the weight.
# The fast shaft has two roller bearings, and a relieved four-point bearing for its thrust.
# It is no maker's design: all figures are chosen here.
name: Wind gearbox

duty:
  - {name: breeze, share: 45, speed: 14, torque: 55000}
  - {name: part load, share: 35, speed: 19, torque: 140000}
  - {name: rated, share: 19.9, speed: 22, torque: 260000}
  - {name: braking, share: 0.1, speed: 12, torque: -260000}

conditions: {lubricant: {vg: 320, base: synthetic}, temperature: 60, contamination: normal}
require: {life: 130000, static_safety: 2}

offer: {families: [cylindrical_roller, tapered_roller]}

positions:
  carrier_A: {bore: {min: 340, max: 400}}
  carrier_B: {bore: {min: 280, max: 320}}
  planet_A: {bore: {min: 140}, width: {max: 110}, families: [cylindrical_roller, tapered_roller]}
  planet_B: {bore: {min: 140}, width: {max: 110}, families: [cylindrical_roller, tapered_roller]}
  slow_A: {bore: {min: 200, max: 240}}
  slow_B: {bore: {min: 200, max: 240}}
  middle_A: {bore: {min: 110, max: 130}}
  middle_B: {bore: {min: 110, max: 130}}
  fast_A: {bore: {min: 80, max: 90}, families: [cylindrical_roller], designs: [NU]}
  fast_B: {bore: 90, families: [cylindrical_roller], designs: [NU]}
  fast_T: {bore: 90, families: [four_point_contact_ball]}

shafts:
  carrier:
    supports: {carrier_A: -260, carrier_B: 260}
    forces: [{at: 0, y: -45 kN}]
    coupling_at: -450
  slow: {supports: {slow_A: 430, slow_B: 920}}
  middle: {supports: {middle_A: 430, middle_B: 920}}
  fast:
    supports: {fast_A: 665, fast_B: 920}
    thrust_bearings: {fast_T: both}
    coupling_at: 1100

drive: carrier
meshes:
  - name: planetary
    type: planetary
    carrier: {shaft: carrier, at: 0}
    planet: {teeth: 39, count: 3, bearings: {planet_A: -58, planet_B: 58}, mass: 130}
    ring: {teeth: 99}
    sun: {shaft: slow, at: 0, teeth: 21, hand: left, profile_shift: 0.2}
    module: 10
    helix_angle: 7.5
    centre_distance: 308
    face_width: 228
    efficiency: 0.99
  - name: middle
    driver: {shaft: slow, at: 590, teeth: 82, hand: left}
    driven: {shaft: middle, at: 590, teeth: 23}
    module: 8
    helix_angle: 12
    face_width: 170
    efficiency: 0.99
  - name: fast
    driver: {shaft: middle, at: 790, teeth: 88, hand: right}
    driven: {shaft: fast, at: 790, teeth: 22}
    module: 5.5
    helix_angle: 12
    face_width: 110
    direction: 60
    efficiency: 0.99

links:
  - same_bearing: [planet_A, planet_B]
