// A 2 x 1 plate with a triangular hole, as coarse as can be. The arcs' centre is in no triangle,
// "sides" overlaps other groups, the hole has no name, and the surface is in two groups.
Point(1) = {0, 0, 0};
Point(2) = {2, 0, 0};
Point(3) = {2, 1, 0};
Point(4) = {0, 1, 0};
Point(5) = {1, 0.5, 0};
For i In {1:3}
  Point(5 + i) = {1 + 0.25 * Cos(2 * i * Pi / 3), 0.5 + 0.25 * Sin(2 * i * Pi / 3), 0};
EndFor
For i In {1:4}
  Line(i) = {i, i % 4 + 1};
EndFor
For i In {1:3}
  Circle(4 + i) = {5 + i, 5, 6 + i % 3};
EndFor
Transfinite Curve{1, 3} = 4;
Transfinite Curve{2, 4:7} = 2;
Curve Loop(1) = {1:4};
Curve Loop(2) = {5:7};
Plane Surface(1) = {1, 2};
Physical Point("corner", 1) = {1};
Physical Curve("inlet", 1) = {4};
Physical Curve("outlet", 2) = {-2};
Physical Curve("wall", 3) = {1, 3};
Physical Curve(4) = {5:7};
Physical Curve("sides", 5) = {1:4};
Physical Surface("fluid", 1) = {1};
Physical Surface("everything", 2) = {1};
