# A belt-driving motor with a duty cycle and sealed, greased bearings.
name: Belt-drive motor

duty:
  - {name: idle, share: 20, speed: 2990, drive_end: 900, fan_end: 350, thrust: 150}
  - {name: rated, share: 70, speed: 2940, drive_end: 2400, fan_end: 700, thrust: 300}
  - {name: overload, share: 10, speed: 2850, drive_end: 3600, fan_end: 1000, thrust: 450,
     temperature: 80}

conditions: {lubricant: LGMT 2, temperature: 60, contamination: normal}
require: {life: electric_motor, static_safety: 2, grease_life: 10000}

offer:
  families: [deep_groove_ball]
  series: ["60", "62", "63"]   # those that motors are built with
  seals: [shield, non_contact]

positions:
  drive_end:
    bore: {min: 35, max: 45}
    radial: drive_end        # the name of a duty column
    axial: thrust
  fan_end:
    bore: {min: 30, max: 40}
    radial: fan_end

links:
  - {same_manufacturer: [drive_end, fan_end]}

minimise: cost
