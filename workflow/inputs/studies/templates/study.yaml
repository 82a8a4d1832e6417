# yaml-language-server: $schema=study.schema.json
# A study solves many gear pairs by FE, and compares every formula with the results.
# Try:  gearstiff run study.yaml
format_version: 1
name: My study

base:                       # the keys of a case file; every case starts from these
  module_mm: 2
  face_width_mm: 20
  force_N: 5000
  teeth: 30                 # a key without `pinion.` or `gear.` applies to both gears
  bore_diameter_mm: 30

cases:                      # each case lists only what differs from base
  - {name: standard, force_N: [5000, 2500]}
  - {name: shifted, pinion.profile_shift: 0.3, gear.teeth: 45}

sweep:                      # each combination of these values is a further case
  teeth: [24, 36, 48, 60]

# table: designs.csv        # further cases from a spreadsheet, with one pair per row
positions: 60               # the number of positions per mesh cycle
fit: auto                   # fit the coefficients A, B, Cz and Calpha if the cases allow it
