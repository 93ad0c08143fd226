# No two neighbours may add up to 2, after Farahat and Ebnenasir (2012). It stabilises at every size.
var x: 0..2

if left.x + x = 2 then x := if x = 2 then 1 else x + 1

legitimate: no left.x + x = 2
