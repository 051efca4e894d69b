package method_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/modlp/modlp/internal/memory"
	"github.com/modlp/modlp/internal/testnet"
	"github.com/modlp/modlp/method"
	"github.com/modlp/modlp/network"
	"github.com/modlp/modlp/objective"
	"github.com/modlp/modlp/rowcolgen"
)

// hubWithTail has few edges and many pairs with a common neighbour.
func hubWithTail(t *testing.T) *network.Graph {
	t.Helper()
	var words strings.Builder
	for leaf := range 500 {
		fmt.Fprintf(&words, "0-%d ", leaf+1)
	}
	return testnet.Graph(t, words.String()+"1-501")
}

func TestAStopDuringTheRelationStillGivesAnAnswer(t *testing.T) {
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	job := method.Job{Graph: hubWithTail(t), Settings: method.Values{"relation": "two-hop"}}
	for _, name := range []string{"hmaxmin", "lp-mm"} {
		r, err := method.Run(ended, name, job)
		if err != nil || r.Status != rowcolgen.Interrupted || r.Objective != "modularity" || r.Value != r.Modularity {
			t.Errorf("%s: got %s = %v, %s, and the error %v", name, r.Objective, r.Value, r.Status, err)
		}
	}
	if _, err := method.BuildObjective(ended, "maxmin", job); !errors.Is(err, context.Canceled) {
		t.Errorf("the objective alone: got %v", err)
	}
}

func TestHMaxMinCountsItsMergerAgainstTheMemoryLimit(t *testing.T) {
	g := hubWithTail(t)
	_, err := method.Run(t.Context(), "hmaxmin", method.Job{Graph: g, MemoryLimit: objective.TwoHopPairs(g) * 80})
	if !errors.Is(err, memory.ErrLimit) {
		t.Errorf("got %v, want a refusal", err)
	}
}

func TestARelationOfAlmostAllPairsIsNoted(t *testing.T) {
	for strength, wantNote := range map[string]bool{"0.5": false, "0.9999999999999": true} {
		path := filepath.Join(t.TempDir(), "related.txt")
		if err := os.WriteFile(path, []byte("0 2 "+strength+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		noted := false
		job := method.Job{Graph: testnet.Graph(t, "0-1 1-2"), Settings: method.Values{"relation": path}}
		job.Note = func(text string) { noted = noted || strings.Contains(text, "rounding errors") }
		if _, err := method.BuildObjective(t.Context(), "maxmin", job); err != nil || noted != wantNote {
			t.Errorf("strength %s: noted %v, with the error %v", strength, noted, err)
		}
	}
}

func TestAnLPRelationThatDoesNotFitBlamesTheMemoryLimit(t *testing.T) {
	job := method.Job{Graph: hubWithTail(t), Settings: method.Values{"relation": "lp"}, MemoryLimit: 1000}
	if _, err := method.BuildObjective(t.Context(), "maxmin", job); !errors.Is(err, memory.ErrLimit) {
		t.Errorf("got %v", err)
	}
}
