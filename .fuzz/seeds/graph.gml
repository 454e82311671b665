Creator "x"
graph [ directed 1 node [ id 1 label "&euml;" ] edge [ source 1 target 2 value 2 graphics [ w 1 ] ] edge [ source 2 target 1 weight 3 ] ]

