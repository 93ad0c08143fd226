# A maximal independent set, after Shukla, Rosenkrantz and Ravi (1995). It stabilises at every size.
var member: bool
let covered = left.member or right.member

if not member and not covered then member := true
if member and covered then member := false

legitimate: all member != covered
