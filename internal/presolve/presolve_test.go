package presolve_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/modlp/modlp/internal/presolve"
	"github.com/modlp/modlp/internal/testnet"
	"github.com/modlp/modlp/network"
	"github.com/modlp/modlp/objective"
)

// lopsided has weights of both signs and of many sizes, so that some pairs dominate and many nearly do.
func lopsided(rng *rand.Rand) *objective.Pair {
	n := 2 + rng.IntN(6)
	draw := func() float64 { return rng.NormFloat64() * math.Exp(rng.NormFloat64()) }
	sparse := network.NewSparse(n, func(_ int, add func(int, float64)) {
		for j := range n {
			add(j, float64(rng.IntN(2))*draw())
		}
	})
	terms := make([]objective.Term, rng.IntN(3))
	for t := range terms {
		terms[t].Coefficient = draw() / 4
		for range n {
			terms[t].Vector = append(terms[t].Vector, draw())
		}
	}
	return testnet.Must(objective.NewPair(draw(), sparse, terms...))
}

func TestMergingLosesNoOptimum(t *testing.T) {
	merges := 0
	for seed := range 3000 {
		rng := testnet.Rand(seed)
		o := lopsided(rng)
		if seed%3 == 0 {
			o = testnet.Must(objective.Modularity(testnet.Random(rng, 7), math.Exp(rng.NormFloat64())))
		}
		smaller, merged := presolve.Merge(t.Context(), o)
		_, want := testnet.Best(o.Nodes(), o.Value)
		p, got := testnet.Best(smaller.Nodes(), smaller.Value)
		if tolerance := smaller.Roundoff(); math.Abs(got-want) > tolerance || math.Abs(o.Value(merged.Then(p))-want) > tolerance {
			t.Fatalf("seed %d: the optimum is %v, and %v after merging %v", seed, want, got, merged)
		}
		merges += o.Nodes() - smaller.Nodes()
	}
	if merges < 1000 {
		t.Errorf("only %d merges were put to the test", merges)
	}
}

func TestWhatModularityMerges(t *testing.T) {
	for _, c := range []struct {
		name, edges string
		resolution  float64
		want        network.Partition
	}{
		{"a leaf", "0-1 1-2 2-3 3-4 4-0 0-5", 1, network.Partition{0, 1, 2, 3, 4, 0}},
		{"no leaf at a high resolution", "0-1 1-2 2-3 3-4 4-0 0-5", 2, network.Singletons(6)},
		{"the triangles of a bridge", testnet.Bridge, 1, network.Partition{0, 0, 0, 1, 1, 1}},
		{"nothing on a cycle", "0-1 1-2 2-3 3-4 4-0", 1, network.Singletons(5)},
	} {
		_, got := presolve.Merge(t.Context(), testnet.Must(objective.Modularity(testnet.Graph(t, c.edges), c.resolution)))
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", c.name, got, c.want)
		}
	}
}
