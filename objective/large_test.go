package objective_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/modlp/modlp/internal/testnet"
	"github.com/modlp/modlp/network"
	"github.com/modlp/modlp/objective"
)

func starWords(leaves int) string {
	var words strings.Builder
	for leaf := range leaves {
		fmt.Fprintf(&words, "0-%d ", leaf+1)
	}
	return words.String()
}

func TestOneLargeCommunityIsWorthZero(t *testing.T) {
	g := testnet.Graph(t, starWords(40000))
	if got := testnet.Must(objective.Modularity(g, 1)).Value(make(network.Partition, g.Nodes())); math.Abs(got) > 1e-15 {
		t.Errorf("got %v", got)
	}
}

func TestLargeRelationsStopWithTheContext(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	g := testnet.Graph(t, starWords(500)+"1-501")
	if _, err := objective.TwoHopWithin(ended, g, 0); !errors.Is(err, context.Canceled) {
		t.Errorf("the relation: got %v", err)
	}
	if _, err := objective.MaxMinContext(ended, g, objective.TwoHop(g), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("the objective: got %v", err)
	}
}

func TestAFewNodesOfManyKeepTheirWeights(t *testing.T) {
	o := testnet.Must(objective.Modularity(testnet.Graph(t, starWords(500)+"7-9:3"), 1))
	for _, nodes := range [][]int{{0, 7, 9, 400}, {9, 0, 400, 7}} {
		induced := o.Induced(nodes)
		for a, i := range nodes {
			for b, j := range nodes[:a] {
				if got, want := induced.Weight(a, b), o.Weight(i, j); got != want {
					t.Errorf("nodes %d and %d of %v: got %v, want %v", i, j, nodes, got, want)
				}
			}
		}
	}
}
