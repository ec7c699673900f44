# What each ESA WorldCover class costs her, where level open ground costs 1.
# The ranges are our own reading of Herzog's (2020) time multipliers, as listed in the R package
# movecost, and have not been measured. A single number is widened by terrain.uncertainty.
# Under canopy they cannot meet, and the UAV cannot see her.
0: {name: no data, cost: [1, 2], meet: false}
10: {name: tree cover, cost: [1.3, 2], canopy: true}
20: {name: shrubland, cost: [1.2, 1.8]}
30: {name: grassland, cost: 1}
40: {name: cropland, cost: [1, 1.4]}
50: {name: built-up, cost: [1, 1.5]}
60: {name: bare or sparse, cost: [1, 1.6]}
70: {name: snow and ice, cost: [1.3, 2.5]}
80: {name: permanent water, cost: blocked}
90: {name: herbaceous wetland, cost: [1.5, 4]}
95: {name: mangroves, cost: [2, 4], canopy: true}
100: {name: moss and lichen, cost: [1, 1.3]}
