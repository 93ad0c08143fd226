# Herman's token ring (1990), in which each holder of a token tosses a coin. It stabilises at every odd size.
scheduler synchronous
fairness random
sizes 3, 5, ...
var x: bool
let token = x = left.x

if token then x := any bool else x := left.x

legitimate: exactly one token
