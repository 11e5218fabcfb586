# An electric car's reducer (ratio 11.53) that drives, coasts and reverses.
# Gears, least shaft diameters, the design point and the oil temperature are from TUM FTM's
# Holistic-Electric-Powertrain-Component-Design. Its supports leave only 16 mm of width, so
# each is moved 8 to 10 mm outward. The duty cycle, hands, directions, oil and life are chosen here.
name: Electric-car reducer

duty:
  - {name: town, share: 40, speed: 3500, torque: 35}
  - {name: motorway, share: 33.5, speed: 11000, torque: 25}
  - {name: full power, share: 0.5, speed: 8000, torque: 239}
  - {name: coast, share: 25, speed: 6000, torque: -30}
  - {name: reverse, share: 1, speed: -1500, torque: -80}

conditions:
  lubricant: {vg: 46, base: synthetic}
  temperature: 57
  contamination: normal
  heat_balance: cycle  # full power lasts for seconds, and is no steady state
require: {life: 6000, static_safety: 1.5}

offer: {exclude: ["329*", "70*"]}  # light series, which full power would overload

positions:
  in_A: {bore: {min: 27.21, max: 35}}
  in_B: {bore: {min: 27.21, max: 35}}
  mid_A: {bore: {min: 39.06, max: 45}}
  mid_B: {bore: {min: 39.06, max: 45}}
  out_A: {bore: {min: 48.8, max: 55}}
  out_B: {bore: {min: 48.8, max: 55}}

shafts:
  input:
    supports: {in_A: 22, in_B: 89.5}
    arrangements: [locating_first, locating_second, cross_located]  # too fast for a tapered pair
  middle: {supports: {mid_A: 20, mid_B: 146}}
  output: {supports: {out_A: 20, out_B: 190}}

drive: input
meshes:
  - driver: {shaft: input, at: 55.72, teeth: 23, hand: right}
    driven: {shaft: middle, at: 55.72, teeth: 68}
    module: 1.5177
    helix_angle: 23.4
    face_width: 35.44
    efficiency: 0.99
  - driver: {shaft: middle, at: 103.34, teeth: 20, hand: left}
    driven: {shaft: output, at: 134.9, teeth: 78}
    module: 2.5361
    helix_angle: 18.4
    face_width: 49.8
    direction: 30
    efficiency: 0.99

minimise: [power_loss, mass]
