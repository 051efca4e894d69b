package lpmodel_test

import (
	"math"
	"testing"

	"github.com/modlp/modlp/internal/testnet"
	"github.com/modlp/modlp/lpmodel"
	"github.com/modlp/modlp/network"
	"github.com/modlp/modlp/objective"
)

// Each round drops all rows, and with them the columns that the blend does not hold on to.
func TestBlendHoldsAfterItsRowsAreGone(t *testing.T) {
	gains := 0
	for seed := range 300 {
		rng := testnet.Rand(seed)
		m, o := randomModel(t, rng)
		_, best := testnet.Best(o.Nodes(), o.Value)
		leastAlone := math.Inf(1)
		for range 60 {
			for r := range m.Cuts {
				m.Cuts[r].Multiplier = rng.Float64() * m.TypicalCost() / 2
			}
			leastAlone = min(leastAlone, m.Dual().Bound())
			bound := m.Blend().Bound()
			if !(bound >= best) {
				t.Fatalf("seed %d: the bound %v is below the optimum %v", seed, bound, best)
			}
			if bound < leastAlone-1e-9 {
				gains++
			}
			for r := range m.Cuts {
				m.Cuts[r].Multiplier = 0
			}
			m.Update(lpmodel.Change{Cuts: randomCuts(rng, o.Nodes(), 1), DropSlack: math.Inf(-1)})
		}
	}
	if gains < 100 {
		t.Errorf("the blend was better than every round alone only %d times", gains)
	}
}

// On a path of three nodes the optimum is 19, and the multiplier 5 proves it with a slope of 4 on the pair of the ends.
func TestBlendKeepsAColumnThatNoRowNeeds(t *testing.T) {
	weights := [3][3]float64{{0, 10, -1}, {0, 0, 10}}
	o := testnet.Must(objective.NewPair(0, network.NewSparse(3, func(i int, add func(int, float64)) {
		for j, weight := range weights[i] {
			add(j, weight)
		}
	})))
	m := testnet.Must(lpmodel.New(t.Context(), o, network.Singletons(3), 3, 1))
	m.Update(lpmodel.Change{Wedges: [][]lpmodel.Wedge{{{To: 2, Apex: 1, Near: 0, Far: 1}}, nil, nil}})
	m.Triangles[0].Multiplier = 5
	m.Blend()
	m.Triangles[0].Multiplier = 0
	m.Update(lpmodel.Change{DropSlack: math.Inf(-1)})
	if bound := m.Blend().Bound(); m.Rows() != 0 || bound < 19 || bound > 19.5 {
		t.Errorf("the bound is %v with %d rows, want a little over 19 with none", bound, m.Rows())
	}
}
