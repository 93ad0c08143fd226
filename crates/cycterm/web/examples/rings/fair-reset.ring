# A reset spreads from a leader while clocks tick (model-made). It stabilises at every size.
# Without fairness, one clock can tick for ever, and keep the reset from its turn.
fairness weak
var clean, tick: bool
roles leader, other*

if not clean and (leader or left.clean) then clean := true
if clean then tick := not tick

legitimate: all clean
