package picture

import (
	"context"
	"fmt"
	"io"
	"iter"

	"github.com/tricycle/tricycle/gen/torus"
)

// MaxDOT is the largest m of [WriteDOT]. Graphviz's layouts are readable only
// for the first few m; larger graphs are for programs that read DOT.
const MaxDOT = 100

// dotGraph is the data of graph.dot.tmpl.
type dotGraph struct {
	M      int
	Layers iter.Seq[iter.Seq[string]] // the vertices, layer by layer
	Arcs   [torus.Colors]iter.Seq[dotArc]
}

type dotArc struct{ Tail, Head string }

// WriteDOT writes t as a Graphviz digraph: a node "i,j,k" for each vertex, in
// one rank for each layer, and from each node one edge of each color.
func WriteDOT(ctx context.Context, w io.Writer, t *torus.Table) error {
	if err := refuse(t.Torus(), MaxDOT, "a DOT graph", "the format cycles lists the same arcs"); err != nil {
		return err
	}
	graph := dotGraph{M: t.Torus().M(), Layers: dotLayers(t.Torus())}
	for c := range torus.Colors {
		graph.Arcs[c] = func(yield func(dotArc) bool) {
			for _, p := range t.Torus().Points() {
				if !yield(dotArc{dotNode(p), dotNode(t.Next(c, p))}) {
					return
				}
			}
		}
	}
	return render(ctx, w, "graph.dot", graph)
}

func dotLayers(t torus.Torus) iter.Seq[iter.Seq[string]] {
	return func(yield func(iter.Seq[string]) bool) {
		for s := range t.M() {
			layer := func(yield func(string) bool) {
				for n := range t.M() * t.M() {
					if !yield(dotNode(onLayer(t, s, n/t.M(), n%t.M()))) {
						return
					}
				}
			}
			if !yield(layer) {
				return
			}
		}
	}
}

func dotNode(p torus.Point) string { return fmt.Sprintf(`"%d,%d,%d"`, p.I, p.J, p.K) }

// onLayer returns the vertex of layer s with the given i and k, which is how
// the paper names the points of a layer.
func onLayer(t torus.Torus, s, i, k int) torus.Point {
	return torus.Point{I: i, J: (s - i - k + 2*t.M()) % t.M(), K: k}
}
