# Two colours that alternate from a leader on, without the demand for an even size. It has a deadlock at size 5.
var black: bool
roles leader, other*
sizes 4, 5, ...

other: if black = left.black then black := not black

legitimate: no black = left.black
