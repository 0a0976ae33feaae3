g3 1 1 0	# maximize -x^2 subject to x >= 1
 1 1 1 0 0
 0 1
 0 0
 0 1 0
 0 0 0 1
 0 0 0 0 0
 1 1
 0 0
 0 0 0 0 0
C0
n0
O0 1
o16
o5
v0
n2
r
2 1
b
3
k0
J0 1
0 1
G0 1
0 0
