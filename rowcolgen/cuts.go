package rowcolgen

import (
	"context"
	"math"
	"slices"

	"github.com/modlp/modlp/internal/parallel"
	"github.com/modlp/modlp/lpmodel"
)

// cutSeparator proposes star and 2-partition cuts, by growing many from each node. The result depends on the seed alone.
type cutSeparator struct {
	growers []*grower
	heft    []float64
	starts  []int // at each node
}

func (s *cutSeparator) separate(ctx context.Context, m *lpmodel.Model, support *support, seed uint64) []lpmodel.Cut {
	if s.heft == nil {
		s.heft = hefts(m)
		s.starts = shareStarts(s.heft)
	}
	for len(s.growers) < m.Threads() {
		s.growers = append(s.growers, newGrower(support, s.heft))
	}
	found := make([][]lpmodel.Cut, m.Nodes())
	parallel.For(m.Threads(), m.Nodes(), func(worker, centre int) {
		if ctx.Err() == nil {
			found[centre] = s.growers[worker].around(int32(centre), s.starts[centre], seed)
		}
	})
	return slices.Concat(found...)
}

// hefts returns the fourth root of each node's weight in the objective. A cut on heavy nodes costs the LP most to obey.
func hefts(m *lpmodel.Model) []float64 {
	heft := make([]float64, m.Nodes())
	for i := range heft {
		_, weights := m.Objective().Sparse().Row(i)
		for _, w := range weights {
			heft[i] += math.Abs(w)
		}
		heft[i] = math.Sqrt(math.Sqrt(heft[i] + math.SmallestNonzeroFloat32))
	}
	return heft
}

// shareStarts gives each node a few starts, and shares out many more by the power 1.5 of the nodes' weights. Most of the
// cuts that last are centred on a hub.
func shareStarts(heft []float64) []int {
	const least, mean, power = 3, 40, 6
	total := 0.0
	for _, h := range heft {
		total += math.Pow(h, power)
	}
	starts := make([]int, len(heft))
	for i, h := range heft {
		starts[i] = least + int(mean*float64(len(heft))*math.Pow(h, power)/total)
	}
	return starts
}
