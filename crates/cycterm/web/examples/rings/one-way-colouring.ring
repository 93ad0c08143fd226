# Colouring by processes that see only to their left (folklore). It has a livelock at size 4.
var colour: 0..2

if colour = left.colour then colour := (colour + 1) mod 3

legitimate: no colour = left.colour
