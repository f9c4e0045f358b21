{ FALSE: the primes below 200, by a sieve in the numbered cells. }
200n:
[i;i;*[$n;\>][1 1ø:i;+]#%]s:     { strikes out the multiples of i }
2i:
[n;i;>][
  i;;0=[i;.32,s;!]?
  i;1+i:
]#
10,
