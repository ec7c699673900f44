# The classes of the U.S. National Land Cover Database, priced as their like in worldcover.yaml.
0: {name: no data, cost: [1, 2], meet: false}
11: {name: open water, cost: blocked}
12: {name: perennial ice and snow, cost: [1.3, 2.5]}
21: {name: developed open space, cost: [1, 1.5]}
22: {name: developed at low intensity, cost: [1, 1.5]}
23: {name: developed at medium intensity, cost: [1, 1.5]}
24: {name: developed at high intensity, cost: [1, 1.5]}
31: {name: barren land, cost: [1, 1.6]}
41: {name: deciduous forest, cost: [1.3, 2], canopy: true}
42: {name: evergreen forest, cost: [1.3, 2], canopy: true}
43: {name: mixed forest, cost: [1.3, 2], canopy: true}
51: {name: dwarf scrub, cost: [1.2, 1.8]}
52: {name: shrub, cost: [1.2, 1.8]}
71: {name: grassland, cost: 1}
72: {name: sedge, cost: 1}
73: {name: lichens, cost: [1, 1.3]}
74: {name: moss, cost: [1, 1.3]}
81: {name: pasture, cost: 1}
82: {name: crops, cost: [1, 1.4]}
90: {name: woody wetlands, cost: [1.5, 4], canopy: true}
95: {name: herbaceous wetlands, cost: [1.5, 4]}
250: {name: no data, cost: [1, 2], meet: false}
