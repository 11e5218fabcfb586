# A worm drive whose worm shaft has its own thrust bearing.
name: Worm drive

duty:
  - {speed: 960, power: 4 kW}

conditions: {lubricant: VG 460 synthetic, sump_temperature: 65}
require: {life: 15000, static_safety: 2, temperature: 100}

positions:
  worm_A: {bore: [30, 35]}
  worm_B: {bore: [30, 35]}
  worm_thrust: {bore: [30, 35, 40]}
  wheel_A: {bore: 60}
  wheel_B: {bore: 60}

shafts:
  worm:
    supports: {worm_A: 0, worm_B: 240}
    thrust_bearings: worm_thrust     # it takes the thrust the way that it acts
  wheel:
    supports: {wheel_A: 0, wheel_B: 140}
    arrangements: [face_to_face]     # shims in the covers centre the wheel on the worm

drive: worm
meshes:
  - type: worm
    driver: {shaft: worm, at: 120, teeth: 2, pitch_diameter: 50, hand: right}
    driven: {shaft: wheel, at: 70, teeth: 40}
    module: 5
    friction: 0.04
