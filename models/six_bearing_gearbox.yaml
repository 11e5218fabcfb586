# Six bearings with known loads, where a loss budget changes the picks.
# Compare:  optsel solve six_bearing_gearbox.yaml --set limits.power_loss=null
name: Six-bearing gearbox

duty:
  - {name: rated, share: 70, n1: 1450, n2: 390, n3: 105}
  - {name: peak, share: 5, n1: 900, n2: 240, n3: 65, temperature: 80}
  - {name: reverse, share: 25, n1: -1450, n2: -390, n3: -105}

conditions: {lubricant: VG 320, temperature: 60, contamination: slight, load_factor: 1.2}
require: {life: 20000, static_safety: 2}

positions:
  in_A:  {bore: [25, 30, 35], speed: n1, radial: [2600, 5200, 1700], axial: [1100, 2200, -750]}
  in_B:  {bore: [25, 30, 35], speed: n1, radial: [1900, 3800, 1300]}
  mid_A: {bore: [35, 40, 45], speed: n2, radial: [5200, 10400, 3500], axial: [1500, 3000, -1000]}
  mid_B: {bore: [35, 40, 45], speed: n2, radial: [7800, 15600, 5200]}
  out_A: {bore: [55, 60, 65], speed: n3, radial: [4600, 9200, 3100], axial: [2600, 5200, -1700]}
  out_B: {bore: [55, 60, 65], speed: n3, radial: [9500, 19000, 6300]}

limits: {power_loss: 80, system_life: 15000}

links:
  - {same_bore: [in_A, in_B]}
  - {same_bore: [mid_A, mid_B]}
  - {same_bore: [out_A, out_B]}
  - {centre_distance: 100, between: [in_A, mid_A], wall: 8}

minimise: mass
