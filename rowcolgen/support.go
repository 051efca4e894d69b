package rowcolgen

import (
	"cmp"
	"slices"

	"github.com/modlp/modlp/internal/buffer"
	"github.com/modlp/modlp/internal/parallel"
	"github.com/modlp/modlp/lpmodel"
)

// arc is a column, seen from one of its nodes.
type arc struct {
	To, Column int32
	Z          float64
}

// support is the model's point as a graph: for each node, the columns at it with z > 0. Separators read it.
type support struct {
	all, positive arcLists
}

type arcLists struct {
	start []int
	arcs  []arc
}

// arcs returns the columns at node i, ordered by their other node.
func (s *support) arcs(i int32) []arc { return s.all.arcs[s.all.start[i]:s.all.start[i+1]] }

// legs returns those of the arcs that have a positive weight or are fixed together, the highest z first.
func (s *support) legs(i int32) []arc {
	return s.positive.arcs[s.positive.start[i]:s.positive.start[i+1]]
}

// read fills s from the model's current point, reusing its memory.
func (s *support) read(m *lpmodel.Model) {
	s.all.read(m, false)
	s.positive.read(m, true)
	parallel.For(m.Threads(), m.Nodes(), func(_, i int) {
		slices.SortFunc(s.legs(int32(i)), func(a, b arc) int {
			if a.Z == b.Z {
				return cmp.Compare(a.To, b.To)
			}
			return cmp.Compare(b.Z, a.Z)
		})
	})
}

// read is a counting sort in which each thread takes one slice of the columns.
func (l *arcLists) read(m *lpmodel.Model, legsOnly bool) {
	n, parts := m.Nodes(), m.Threads()
	next := make([]int, parts*n)
	each := func(visit func(next []int, from, to int)) {
		parallel.For(parts, parts, func(_, part int) {
			visit(next[part*n:(part+1)*n], len(m.Columns)*part/parts, len(m.Columns)*(part+1)/parts)
		})
	}
	each(func(count []int, from, to int) {
		for p := from; p < to; p++ {
			if c := &m.Columns[p]; (!legsOnly || m.IsLeg(p)) && c.Z > 0 {
				count[c.I]++
				count[c.J]++
			}
		}
	})
	l.start = buffer.Resize(l.start, n+1)
	total := 0
	for i := range n {
		l.start[i] = total
		for k := i; k < len(next); k += n {
			next[k], total = total, total+next[k]
		}
	}
	l.start[n], l.arcs = total, buffer.Resize(l.arcs, total)
	each(func(next []int, from, to int) {
		for p := from; p < to; p++ {
			if c := &m.Columns[p]; (!legsOnly || m.IsLeg(p)) && c.Z > 0 {
				l.arcs[next[c.I]], l.arcs[next[c.J]] = arc{c.J, int32(p), c.Z}, arc{c.I, int32(p), c.Z}
				next[c.I]++
				next[c.J]++
			}
		}
	})
}
