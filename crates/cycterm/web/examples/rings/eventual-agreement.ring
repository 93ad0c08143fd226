# All adopt the leader's value through a buffer (model-made). It stabilises at every size, in the sense of the last line.
# Agreement can be lost again while a buffer is stale, so with `legitimate` in that line there is an escape.
var value, buffer: bool
roles leader, other*

other: if buffer != left.value then buffer := left.value
other: if value != buffer then value := buffer

eventually always: all value = left.value
