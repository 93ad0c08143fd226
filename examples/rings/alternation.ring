# Two colours that alternate from a leader on (folklore). It stabilises at every even size.
var black: bool
roles leader, other*
sizes 4, 6, ...

other: if black = left.black then black := not black

legitimate: no black = left.black
