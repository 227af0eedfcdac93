// A channel of 1 mm by 0.1 mm in metres, cut into stretched triangles.
Point(1) = {0, 0, 0};
Point(2) = {1e-3, 0, 0};
Point(3) = {1e-3, 1e-4, 0};
Point(4) = {0, 1e-4, 0};
For i In {1:4}
  Line(i) = {i, i % 4 + 1};
EndFor
Curve Loop(1) = {1:4};
Plane Surface(1) = {1};
Transfinite Curve{1:4} = 7;
Transfinite Surface{1} Alternate;
