#!/bin/sh
# Makes the meshes in this folder. The committed ones are from Gmsh 4.8.4.
set -eu
cd "$(dirname "$0")"
trap 'rm -f changed.geo v41_split_2.msh' EXIT

# Usage: plate NAME 'COMMANDS AFTER plate.geo' [GMSH OPTION...]
plate() {
    name=$1
    printf 'Include "plate.geo";\n%s\n' "$2" >changed.geo
    shift 2
    gmsh -v 1 -2 changed.geo -o "$name.msh" -format msh41 "$@"
}

plate v1 '' -format msh1
plate v22 '' -format msh22
plate v22_binary '' -format msh22 -bin
plate v22_parametric '' -format msh22 -save_parametric
plate v22_partitioned '' -format msh22 -part 2
plate v22_save_all '' -format msh22 -save_all
plate v22_order3 '' -format msh22 -order 3
plate v40 '' -format msh40
plate v41 ''
plate v41_binary '' -bin
plate v41_parametric '' -save_parametric
plate v41_partitioned '' -bin -part 2 -part_ghosts
plate v41_save_all '' -save_all
plate v41_order2 '' -order 2
plate v41_periodic 'Periodic Curve{2} = {-4};'
plate v41_split '' -part 2 -part_split
plate quadrangles 'Recombine Surface{1}; Mesh.RecombinationAlgorithm = 0;'
plate no_surface_group 'Delete Physicals; Physical Curve(1) = {1:4};'
plate upright 'Rotate {{1, 0, 0}, {0, 0, 0}, Pi / 2} {Surface{1};}'
plate solid 'Extrude {0, 0, 1} {Surface{1}; Layers{1};} Physical Volume(1) = {1};' -3
plate stacked 'Plane Surface(2) = {1}; Physical Surface(3) = {2};'
