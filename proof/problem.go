package proof

import (
	"cmp"
	"context"
	"math/big"
	"strconv"

	"github.com/modlp/modlp/network"
	"github.com/modlp/modlp/objective"
)

// problem is the objective in floating point, for the search, and what the certificate needs of it exactly. The checker
// derives all of that again in its own way.
type problem struct {
	graph     *network.Graph
	objective *objective.Pair
	maxMin    bool

	resolution *big.Rat
	degree     []*big.Rat
	total      *big.Rat
	// related holds the pairs that are linked or have a common neighbour. It is nil unless some pair is neither.
	related *network.Sparse
	// unit divides every pair's weight, so two partitions differ by a multiple of it.
	unit *big.Rat
}

func newProblem(ctx context.Context, g *network.Graph, options Options) (*problem, error) {
	resolution := cmp.Or(options.Resolution, 1)
	p := &problem{graph: g, maxMin: options.MaxMin}
	var err error
	if options.MaxMin {
		var twoHop *network.Sparse
		if twoHop, err = objective.TwoHopWithin(ctx, g, options.MemoryLimit); err != nil {
			return nil, err
		}
		if p.objective, err = objective.MaxMinContext(ctx, g, twoHop, resolution); err == nil && objective.HasUnrelatedPair(g, twoHop) {
			p.related = p.objective.Sparse()
		}
	} else {
		p.objective, err = objective.Modularity(g, resolution)
	}
	if err != nil {
		return nil, err
	}
	p.resolution, p.total = decimal(resolution), new(big.Rat)
	for range g.Nodes() {
		p.degree = append(p.degree, new(big.Rat))
	}
	weightUnit := new(big.Rat)
	for e := range g.AllEdges() {
		w := decimal(e.Weight)
		p.degree[e.U].Add(p.degree[e.U], w)
		p.degree[e.V].Add(p.degree[e.V], w)
		p.total.Add(p.total, w)
		weightUnit = gcd(weightUnit, w)
	}
	p.unit = gcd(quo(weightUnit, p.total), mul(p.resolution, nullUnit(p.degree, p.total)))
	if p.related != nil {
		degree, total := p.complement()
		p.unit = gcd(p.unit, gcd(quo(big.NewRat(1, 1), total), nullUnit(degree, total)))
	}
	return p, nil
}

// nullUnit divides every d_i·d_j / 2m².
func nullUnit(degree []*big.Rat, total *big.Rat) *big.Rat {
	unit := new(big.Rat)
	for _, d := range degree {
		unit = gcd(unit, d)
	}
	share := quo(unit, total)
	return mul(big.NewRat(1, 2), mul(share, share))
}

// complement returns the degrees and the number of edges of the graph of unrelated pairs.
func (p *problem) complement() ([]*big.Rat, *big.Rat) {
	n := p.graph.Nodes()
	degree := make([]*big.Rat, n)
	for i := range degree {
		others, _ := p.related.Row(i)
		degree[i] = big.NewRat(int64(n-1-len(others)), 1)
	}
	return degree, big.NewRat(int64(n*(n-1)/2-p.related.Pairs()), 1)
}

// exactValue returns what a partition is worth.
func (p *problem) exactValue(partition network.Partition) *big.Rat {
	inside := new(big.Rat)
	for e := range p.graph.AllEdges() {
		if partition[e.U] == partition[e.V] {
			inside.Add(inside, decimal(e.Weight))
		}
	}
	groups := partition.Groups()
	value := sub(quo(inside, p.total), mul(p.resolution, expectedShare(groups, p.degree, p.total)))
	if p.related == nil {
		return value
	}
	unrelated := 0
	for c, group := range groups {
		unrelated += len(group) * (len(group) - 1) / 2
		for _, i := range group {
			others, _ := p.related.Upper(i)
			for _, j := range others {
				if partition[j] == c {
					unrelated--
				}
			}
		}
	}
	degree, total := p.complement()
	return sub(value, sub(quo(big.NewRat(int64(unrelated), 1), total), expectedShare(groups, degree, total)))
}

// expectedShare returns Σ (K_c / 2m)² over the groups.
func expectedShare(groups [][]int, degree []*big.Rat, total *big.Rat) *big.Rat {
	squares := new(big.Rat)
	for _, group := range groups {
		sum := new(big.Rat)
		for _, i := range group {
			sum.Add(sum, degree[i])
		}
		squares.Add(squares, mul(sum, sum))
	}
	return quo(squares, mul(big.NewRat(4, 1), mul(total, total)))
}

// decimal returns the shortest decimal that reads back as x, which is what a certificate takes a weight to be.
func decimal(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return r
}

func sub(x, y *big.Rat) *big.Rat { return new(big.Rat).Sub(x, y) }
func mul(x, y *big.Rat) *big.Rat { return new(big.Rat).Mul(x, y) }
func quo(x, y *big.Rat) *big.Rat { return new(big.Rat).Quo(x, y) }

// gcd returns the largest fraction of which both x and y are whole multiples.
func gcd(x, y *big.Rat) *big.Rat {
	left, right := new(big.Int).Mul(x.Num(), y.Denom()), new(big.Int).Mul(y.Num(), x.Denom())
	return new(big.Rat).SetFrac(left.GCD(nil, nil, left, right), new(big.Int).Mul(x.Denom(), y.Denom()))
}

// floorTo returns the largest multiple of unit that does not exceed x.
func floorTo(x, unit *big.Rat) *big.Rat {
	units := quo(x, unit)
	return mul(new(big.Rat).SetInt(new(big.Int).Div(units.Num(), units.Denom())), unit)
}
