# Greedy colouring (folklore). It stabilises at every size, but with K = 2 it has a deadlock.
const K = 3
var colour: 1..K

if colour in {left.colour, right.colour} then colour := any c in 1..K where c != left.colour and c != right.colour

legitimate: no colour = left.colour
