# Agreement by copying from the left (folklore). It has a livelock at size 3, which chance breaks.
var x: bool

if x != left.x then x := left.x

legitimate: all x = left.x
