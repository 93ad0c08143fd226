# Agreement on the least value (folklore). It stabilises at every size.
const K = 3
var x: 1..K

if left.x < x then x := left.x

legitimate: all x = left.x
