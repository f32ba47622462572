// Package census lists, samples and counts the decompositions of small tori.
//
// Every arc leads from one layer to the next, so a coloring is a free choice
// of one coloring for each layer, and all layers have the same colorings to
// choose from: 24, 120, 2,160 and 49,416 for m = 2, 3, 4 and 5. A choice is a
// decomposition exactly when each color's return map, from layer 0 around to
// layer 0, is one m²-cycle (the paper's lemma "Return maps control cycle
// structure").
//
// # Counting by layers
//
// For m = 4, four steps cut the 2,160⁴ choices down:
//
//  1. The layer colorings fall into 14 kinds under symmetry, and a symmetry only
//     rotates the sequence of a coloring's four kinds. Only sequences that are
//     their own least rotation are counted, each weighted by its rotations.
//  2. Under the 576 maps that keep each layer in place, one choice of layers 0
//     and 1 stands for its whole orbit.
//  3. A 16-cycle is an odd permutation, so the signs of three layers decide those
//     of the fourth. That leaves about one coloring in 13.
//  4. A color has only 417 moves through a layer. For each color, one table says
//     which moves through layers 2 and 3 close its cycle, and a coloring then
//     costs three look-ups.
//
// The classes come from Burnside's lemma. For one map from each conjugacy class,
// the decompositions that it fixes are listed layer by layer. The total must be a
// multiple of 36m³, and [Count] checks that it is.
//
// # Counting by cycles
//
// This method visits one decomposition from each class, and shares none of those
// arguments.
//
//  1. A Hamilton cycle is a cyclic sequence of m³ directions. A translation moves
//     the start, and a permutation of the axes renames the letters. A depth-first
//     search grows the cycles that are the least of all these readings.
//  2. The other arcs, two in and two out at each vertex, fall into rings along
//     which the other two colors must alternate. The search colors the rings in
//     all ways, and backs out of any short cycle.
//  3. A decomposition is kept if no reading of it, from any of its cycles, comes
//     earlier. The readings that tie give its stabilizer, and so the size of its
//     class. The labelled count is the sum of those sizes.
//
// For m = 3 it meets the 11,502 Hamilton cycles of Knuth's "Claude's Cycles".
//
// # Estimating
//
// [Estimate] shares the list of layer colorings and the test of signs with the
// count by layers, but none of its use of symmetry. A hundred times the samples
// make its interval ten times narrower.
package census
