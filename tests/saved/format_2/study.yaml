# The gears of 100 mm carry 4000 N / cos 20 = 4257 N, which the supports share 3 to 1.
format: 1
name: Saved by optsel 1.1
title_block: {project: Test rig, revision: B}
parameters: {span: 200, seat: 40}
catalogue: builtin-2
offer: {manufacturers: [SKF], series: ["60", "62", "63"], seals: [open]}
practice: {slope: true, shaft_strength: false}
duty: [{speed: 875, torque: 200}]
conditions: {lubricant: VG 100, life_model: basic}
require: {life: 10000}
positions:
  near: {bore: $seat}
  far: {bore: $seat}
shafts:
  input:
    supports: {near: 0, far: $span}
    sections:
      - {from: -15, to: 15, diameter: $seat}
      - {from: 15, to: $span - 15, diameter: 50}
      - {from: $span - 15, to: $span + 15, diameter: $seat}
    coupling_at: -15
    material: {strength: 800}
  output: {}
drive: input
meshes:
  - {module: 4, driver: {shaft: input, at: $span / 4, teeth: 25}, driven: {shaft: output, teeth: 25}}
