# A pump shaft that must also survive hot oil, dirty oil and overload: what does a kilogram buy?
# Try:  optsel pareto trade_off.yaml --objectives mass,power_loss
#       optsel solve trade_off.yaml --top 5 --fold
name: Pump shaft trade-off

duty:
  - {name: rated, share: 80, speed: 2950}
  - {name: part load, share: 20, speed: 1800, load_factor: 0.6}

conditions: {lubricant: VG 68, temperature: 60, contamination: normal}
require: {life: 25000, static_safety: 2}

offer:  # no self-aligning bearings, as the seal needs a stiff shaft
  families: [deep_groove_ball, angular_contact_ball, double_row_angular_contact_ball,
             cylindrical_roller, tapered_roller]

positions:
  impeller_end: {bore: {min: 35, max: 50}, outside: {max: 110}}
  coupling_end: {bore: {min: 30, max: 45}, outside: {max: 100}}

shafts:
  pump:
    supports: {impeller_end: 0, coupling_end: 180}
    forces: [{at: -120, y: -2200, z: -1800}]

scenarios:
  - {name: hot oil, set: {conditions.temperature: 80}}
  - {name: dirty oil, set: {conditions.contamination: slight}}
  - {name: overload, set: {conditions.load_factor: 1.2}}
