package prox

import "math"

// column is what a visit to a row needs of a column. A fixed column has s = 0.
type column struct{ u, s float64 }

// triangle is the row z[near] + z[far] − z[base] ≤ 1. The assembly depends on this layout.
type triangle struct {
	near, far, base int32
	weight          float32 // 1 / Σ s: only a step length, so single precision will do
	multiplier      float64
}

// cut is any other row. It owns the next entries of its batch: first the columns with a positive coefficient, then those
// with a negative one, each as often as its coefficient says. The assembly depends on this layout.
type cut struct {
	plus, minus int32
	limit       float64
	weight      float64 // 1 / Σ a²·s
	multiplier  float64
}

// batch is a set of rows that is visited in order, by one thread.
type batch struct {
	needs      uint64 // the blocks of columns that its rows touch
	triangles  []triangle
	origins    []int32 // of the triangles, in the model
	cuts       []cut
	entries    []int32
	cutOrigins []int32
	sums       []float64 // of the triangles' multipliers
}

// block is a set of columns that only one thread touches at a time.
type block struct {
	columns []column
	centres []float64 // z₀
	sums    []float64 // of z
}

// clip returns u limited to the range from 0 to 1. Compared as integers, floats need no branch and no care for NaN.
func clip(u float64) float64 {
	const one = 0x3ff0000000000000
	return math.Float64frombits(uint64(min(max(int64(math.Float64bits(u)), 0), one)))
}

// recentreGo ends a step: it moves the centre by the given share of the way to the current point.
func recentreGo(columns []column, centres []float64, share float64) {
	for p := range columns {
		z := clip(columns[p].u)
		centre := z - float64((1-share)*(z-centres[p]))
		columns[p].u += centre - centres[p]
		centres[p] = centre
	}
}

// apply takes the multipliers into u, which until then is z₀ + s·c.
func (b *batch) apply(columns []column) {
	for r := range b.triangles {
		b.triangles[r].push(columns, b.triangles[r].multiplier)
	}
	entries := b.entries
	for _, c := range b.cuts {
		entries = c.push(entries, columns, c.multiplier)
	}
}

// sweep visits each row once.
func (b *batch) sweep(columns []column) {
	sweepTriangles(b.triangles, columns)
	sweepCuts(b.cuts, b.entries, columns)
}

// sweepTrianglesGo visits the rows in order. Like the other functions named …Go it is the reference for the assembly, which
// gives the same bits. The conversions to float64 forbid fused multiply-adds.
func sweepTrianglesGo(triangles []triangle, columns []column) {
	for r := range triangles {
		t := &triangles[r]
		excess := (clip(columns[t.near].u) + clip(columns[t.far].u)) - (clip(columns[t.base].u) + 1)
		move := max(excess*float64(t.weight), -t.multiplier)
		t.multiplier += move
		t.push(columns, move)
	}
}

func (t *triangle) push(columns []column, move float64) {
	near, far, base := &columns[t.near], &columns[t.far], &columns[t.base]
	near.u -= float64(near.s * move)
	far.u -= float64(far.s * move)
	base.u += float64(base.s * move)
}

func sweepCutsGo(cuts []cut, entries []int32, columns []column) {
	for r := range cuts {
		c := &cuts[r]
		up, down := 0.0, c.limit
		for _, p := range entries[:c.plus] {
			up += clip(columns[p].u)
		}
		for _, p := range entries[c.plus : c.plus+c.minus] {
			down += clip(columns[p].u)
		}
		move := max((up-down)*c.weight, -c.multiplier)
		c.multiplier += move
		entries = c.push(entries, columns, move)
	}
}

// push returns the entries of the cuts that follow.
func (c *cut) push(entries []int32, columns []column, move float64) []int32 {
	for _, p := range entries[:c.plus] {
		columns[p].u -= float64(columns[p].s * move)
	}
	for _, p := range entries[c.plus : c.plus+c.minus] {
		columns[p].u += float64(columns[p].s * move)
	}
	return entries[c.plus+c.minus:]
}
