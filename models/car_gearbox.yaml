# A car's gearbox with four speeds, whose input and main shaft are in line. The main shaft's nose
# runs in a pilot bearing inside the input gear. Fourth gear locks the two shafts together.
# The input shaft's front end runs in the crankshaft, which turns with it; it is taken as housed.
# It is no maker's design: all figures are chosen here.
name: Car gearbox

duty:
  - {name: first, share: 1, speed: 3000, torque: 130, engaged: [first]}
  - {name: second, share: 5, speed: 3000, torque: 120, engaged: [second]}
  - {name: third, share: 19, speed: 3000, torque: 100, engaged: [third]}
  - {name: overrun, share: 5, speed: 3000, torque: -35, engaged: [third]}
  - {name: fourth, share: 70, speed: 3200, torque: 100, engaged: [direct]}

conditions: {lubricant: VG 100, temperature: 80, contamination: normal}
require: {life: 3000, static_safety: 1.5}

positions:
  in_A: {bore: {min: 20, max: 25}}
  in_B: {bore: {min: 35, max: 40}}
  pilot:
    seated_in: {shaft: input, at: 0}
    bore: {min: 20}
    width: {max: 26}
    families: [needle_roller]
  main_B: {bore: {min: 30, max: 35}}
  lay_A: {bore: {min: 25, max: 30}}
  lay_B: {bore: {min: 25, max: 30}}

shafts:
  input:
    supports: {in_A: -170, in_B: -30}
    arrangements: [locating_second]  # the crankshaft takes no thrust
    coupling_at: -140  # the clutch
  lay: {supports: {lay_A: -30, lay_B: 165}}
  main:
    supports: {pilot: 0, main_B: 165}
    sections: [{from: 14, to: 150, diameter: 42}]
    coupling_at: 220

drive: input
meshes:
  - name: constant
    driver: {shaft: input, at: 0, teeth: 24, hand: right}
    driven: {shaft: lay, at: 0, teeth: 36}
    module: 2.5
    helix_angle: 25
    face_width: 22
    efficiency: 0.99
  - name: third
    driver: {shaft: lay, at: 55, teeth: 31, hand: left}
    driven: {shaft: main, at: 55, teeth: 29}
    module: 2.5
    helix_angle: 25
    face_width: 20
    direction: 180
    efficiency: 0.99
  - name: second
    driver: {shaft: lay, at: 85, teeth: 25, hand: left}
    driven: {shaft: main, at: 85, teeth: 35}
    module: 2.5
    helix_angle: 25
    face_width: 20
    direction: 180
    efficiency: 0.99
  - name: first
    driver: {shaft: lay, at: 135, teeth: 18, hand: left}
    driven: {shaft: main, at: 135, teeth: 42}
    module: 2.5
    helix_angle: 25
    face_width: 22
    direction: 180
    efficiency: 0.99
  - name: direct
    type: coupling
    driver: {shaft: input, at: 20}
    driven: {shaft: main, at: 20}
