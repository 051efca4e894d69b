// Package presolve shrinks a pair objective without changing the optimum of its LP, or its best partitions.
//
// Let x be any feasible distances, with x_ij > 0. Giving i the distances of j keeps them feasible, and changes the value by
// c_ij·x_ij + Σ_k c_ik·(x_ik − x_jk). Giving j those of i changes it by c_ij·x_ij − Σ_k c_jk·(x_ik − x_jk). As
// |x_ik − x_jk| ≤ x_ij, the mean of the two changes with the weights α and 1 − α is at least
//
//	x_ij · (c_ij − Σ_k |α·c_ik − (1 − α)·c_jk|).
//
// If the bracket is positive for some α from 0 to 1, then one of the two moves gains, so every optimum has x_ij = 0 and the
// two nodes can be one. The moves turn a partition into a partition, so the same holds for those. Under modularity, α = 1
// merges a leaf into its neighbour, and an α between merges linked nodes that have much the same neighbours.
package presolve

import (
	"context"
	"math"

	"github.com/modlp/modlp/network"
	"github.com/modlp/modlp/objective"
)

// worthAnotherPass is the share of the nodes that a pass must merge for another to follow.
const worthAnotherPass = 0.01

// Merge returns o with the nodes merged that every optimum keeps together, and the merged node of each of o's. It merges
// fewer if ctx ends.
func Merge(ctx context.Context, o *objective.Pair) (*objective.Pair, network.Partition) {
	into := network.Singletons(o.Nodes())
	for before := math.Inf(1); float64(o.Nodes()) < (1-worthAnotherPass)*before; {
		before = float64(o.Nodes())
		tied := tiedPairs(ctx, o)
		if tied.Pairs() == 0 {
			break
		}
		groups := tied.Components()
		o, into = o.Merged(groups), into.Then(groups)
	}
	return o, into
}

// tiedPairs has an entry for each pair that passes the test. It tries only those with a sparse weight.
func tiedPairs(ctx context.Context, o *objective.Pair) *network.Sparse {
	test := newDominance(o)
	return network.NewSparse(o.Nodes(), func(i int, add func(int, float64)) {
		if ctx.Err() != nil {
			return
		}
		others, weights := o.Sparse().Upper(i)
		for k, j := range others {
			if test.ties(i, int(j), weights[k]+o.LowRank(i, int(j))) {
				add(int(j), 1)
			}
		}
	})
}
