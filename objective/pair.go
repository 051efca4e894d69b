// Package objective says what a partition is worth.
//
// Most objectives add up a weight over the pairs of nodes that share a community, and that weight is a sparse matrix
// plus a few rank-one terms. [Pair] is that form. Every optimiser, the LP and the roundings take a Pair, so a new
// objective gets all of them, and an upper bound, by building one. No n-by-n matrix is ever made.
package objective

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/modlp/modlp/internal/numeric"
	"github.com/modlp/modlp/network"
)

// Term is the rank-one matrix Coefficient · Vector · Vectorᵀ.
type Term struct {
	Coefficient float64
	Vector      []float64
}

// Pair is the objective
//
//	constant + Σ c_ij   over the pairs i < j that share a community,
//	c_ij = sparse_ij + Σ_t Coefficient_t · Vector_t[i] · Vector_t[j].
//
// The constant is the value of the partition into singletons. A Pair never changes once it is built.
type Pair struct {
	constant  float64
	sparse    *network.Sparse
	terms     []Term
	magnitude float64
	roundoff  float64
}

// NewPair returns the objective with the given parts, which the caller must not change afterwards.
func NewPair(constant float64, sparse *network.Sparse, terms ...Term) (*Pair, error) {
	o := &Pair{constant: constant, sparse: sparse, terms: slices.Clone(terms), magnitude: math.Abs(constant)}
	for i := range sparse.Size() {
		_, values := sparse.Upper(i)
		o.magnitude += numeric.AbsSum(values)
	}
	for t, term := range terms {
		if len(term.Vector) != sparse.Size() {
			return nil, fmt.Errorf("term %d has %d entries for %d nodes", t, len(term.Vector), sparse.Size())
		}
		length := numeric.AbsSum(term.Vector)
		o.magnitude += math.Abs(term.Coefficient) * length * length / 2
	}
	if math.IsNaN(o.magnitude) || math.IsInf(o.magnitude, 0) {
		return nil, errors.New("the objective has a weight that is not a finite number")
	}
	o.roundoff = 4 * float64(o.Nodes()+64) * numeric.Epsilon * o.magnitude
	return o, nil
}

// Nodes returns the number of nodes.
func (o *Pair) Nodes() int { return o.sparse.Size() }

// Constant returns the value of the partition into singletons.
func (o *Pair) Constant() float64 { return o.constant }

// Sparse returns the sparse part of the weights.
func (o *Pair) Sparse() *network.Sparse { return o.sparse }

// Terms returns the rank-one part of the weights. The caller must not change it.
func (o *Pair) Terms() []Term { return o.terms }

// Weight returns c_ij, which two distinct nodes add to the value by sharing a community.
func (o *Pair) Weight(i, j int) float64 { return o.sparse.At(i, j) + o.LowRank(i, j) }

// LowRank returns the part of c_ij that comes from the rank-one terms.
func (o *Pair) LowRank(i, j int) float64 {
	sum := 0.0
	for _, t := range o.terms {
		sum += t.Coefficient * (t.Vector[i] * t.Vector[j])
	}
	return sum
}

// Value returns what p is worth, in time linear in the size of the objective.
func (o *Pair) Value(p network.Partition) float64 {
	var value numeric.Sum
	value.Add(o.constant)
	for i, c := range p {
		nodes, weights := o.sparse.Upper(i)
		for k, j := range nodes {
			if p[j] == c {
				value.Add(weights[k])
			}
		}
	}
	earlier := make([]numeric.Sum, len(p))
	for _, t := range o.terms {
		clear(earlier)
		for i, c := range p {
			value.Add(t.Coefficient * (t.Vector[i] * earlier[c].Value()))
			earlier[c].Add(t.Vector[i])
		}
	}
	return value.Value()
}

// Magnitude returns the sum of the absolute values of all the objective's parts. No partition is worth more.
func (o *Pair) Magnitude() float64 { return o.magnitude }

// Roundoff bounds how far the float64 weights, summed over any set of pairs, can lie from the exact ones. It allows each
// part the error of a few sums of n numbers of one sign. A bound on the objective adds it as a margin.
func (o *Pair) Roundoff() float64 { return o.roundoff }
