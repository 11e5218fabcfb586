# A two-stage helical conveyor reducer: from torque and gears to six bearings.
name: Conveyor reducer

duty:
  - {name: rated, share: 70, speed: 1450, torque: 120}
  - {name: start, share: 5, speed: 900, torque: 240, temperature: 80}
  - {name: reverse, share: 25, speed: -1450, torque: -80}

conditions: {lubricant: VG 320, temperature: 60, contamination: slight, load_factor: 1.2}
require: {life: 20000, static_safety: 2}

positions:
  in_A: {bore: {min: 25, max: 40}}
  in_B: {bore: {min: 25, max: 40}}
  mid_A: {bore: {min: 35, max: 50}}
  mid_B: {bore: {min: 35, max: 50}}
  out_A: {bore: {min: 60, max: 75}}
  out_B: {bore: {min: 60, max: 75}}

shafts:
  input: {supports: {in_A: 0, in_B: 200}, coupling_at: -60}
  middle: {supports: {mid_A: 0, mid_B: 200}}
  output:
    supports: {out_A: 0, out_B: 200}
    coupling_at: 290
    forces: [{at: 290, y: -4000}]    # the pull of the conveyor's chain

drive: input
meshes:
  - driver: {shaft: input, at: 50, teeth: 19, hand: right}
    driven: {shaft: middle, at: 50, teeth: 71}
    module: 2.5
    helix_angle: 15
    face_width: 45
    efficiency: 0.985
  - driver: {shaft: middle, at: 130, teeth: 18, hand: left}
    driven: {shaft: output, at: 130, teeth: 67}
    module: 4
    helix_angle: 12
    face_width: 70
    efficiency: 0.985

wall: 8
limits: {system_life: 15000}
minimise: mass
