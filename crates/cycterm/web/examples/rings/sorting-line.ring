# Bubble sort on a line (folklore), in which a process swaps with its neighbour. It stabilises at every size.
line
sizes 2, 3, ...
const Largest = 4
var x: 0..Largest

if not last and x > right.x then x := right.x, right.x := x

legitimate: all last or x <= right.x
