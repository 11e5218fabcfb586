# A helical stage in a hot aluminium housing, with the elastic analysis on.
# By ISO 281 alone a lighter set would do: try --set conditions.analysis=rigid.
name: Aluminium gearbox

duty:
  - {name: cruise, share: 85, speed: 2900, torque: 60}
  - {name: climb, share: 15, speed: 1900, torque: 130, temperature: 90}

conditions:
  analysis: elastic
  lubricant: VG 220, synthetic
  temperature: 80
  start_temperature: -20
housing: {material: aluminium}
require: {life: 20000, static_safety: 2}

offer: {families: [deep_groove_ball, cylindrical_roller, tapered_roller]}
positions:
  in_A: {bore: {min: 25, max: 35}}
  in_B: {bore: {min: 25, max: 35}}
  out_A: {bore: {min: 35, max: 45}}
  out_B: {bore: {min: 35, max: 45}}

shafts:
  input: {supports: {in_A: 0, in_B: 140}, coupling_at: -50}
  output:
    supports: {out_A: 0, out_B: 140}
    coupling_at: 200
    arrangements: [back_to_back]
    end_play: 0.04      # as mounted; the housing outgrows the shaft, and takes it up when hot

drive: input
meshes:
  - driver: {shaft: input, at: 50, teeth: 23, hand: right}
    driven: {shaft: output, at: 50, teeth: 79}
    module: 2.5
    helix_angle: 15
    face_width: 35
    efficiency: 0.985
