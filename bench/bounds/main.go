// Bounds sets the LP bound on modularity beside the best partition found, for every data set, and keeps the table in
// results/bounds.md and results/bounds.csv.
//
//	go run ./bench/bounds [-limit 10m] [-memory 8GB] [-gap 1e-5] [-threads N] [NETWORK...]
//
// It replaces the row of each network as it finishes, and keeps the others. Each network has a process of its own, so that
// the peak memory is its own.
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"time"

	"github.com/modlp/modlp/bench/internal/contest"
	"github.com/modlp/modlp/bench/internal/ledger"
	"github.com/modlp/modlp/bench/internal/suite"
	"github.com/modlp/modlp/heuristics"
	"github.com/modlp/modlp/internal/memory"
	"github.com/modlp/modlp/internal/numeric"
	"github.com/modlp/modlp/network/dataset"
	"github.com/modlp/modlp/objective"
	"github.com/modlp/modlp/rowcolgen"
)

const (
	decimals = 6
	// childMode is the first argument with which the program runs itself.
	childMode = "bound-one"
	// grace is how long a child may outlast its limits before it counts as stuck.
	grace = 5 * time.Minute
)

const preface = `# Bounds on modularity

Each network is its simple unweighted graph. No partition has a modularity above the bound, whatever the status. The bound
comes from the triangle LP (LP-M) with the engine prox, without cuts, and is rounded up. The LP's optimum lies between "lp
value" and the bound. "Best" is the modularity of the best partition that a memetic search found, and the gap is the bound
less that. [proofs.md](proofs.md) closes or narrows the gap on the smaller networks.

The seconds are those of the LP on the wall clock, from single runs. Rows and columns are the LP's at the end. The peak
memory is that of the whole process, with the search for the partition.
`

var (
	limit   = flag.Duration("limit", 10*time.Minute, "time limit of one network's LP, and again of the search for its partition")
	size    = flag.String("memory", "8GB", "memory limit of one network")
	gap     = flag.Float64("gap", 1e-5, "absolute accuracy to which the LP is solved")
	threads = flag.Int("threads", runtime.GOMAXPROCS(0), "threads at work")
	results = flag.String("results", "results", "the folder for the table")
)

func main() { suite.Main("bounds", run) }

func run(ctx context.Context, args []string) error {
	memoryLimit, err := memory.Parse(*size)
	switch {
	case err != nil:
		return fmt.Errorf("-memory: %w", err)
	case *limit <= 0 || *threads < 1 || !(*gap > 0):
		return errors.New("-limit, -gap and -threads must be positive")
	case len(args) == 2 && args[0] == childMode:
		return bound(ctx, args[1], memoryLimit)
	}
	table := ledger.Table{
		Dir: *results, Name: "bounds", Preface: preface, Flags: []string{"limit", "memory", "gap", "threads"},
		Columns: []string{"best", "bound", "gap", "lp_value", "status", "rounds", "rows", "columns", "seconds", "limit", "peak_memory"},
	}
	self, err := os.Executable()
	if err := cmp.Or(err, table.Check()); err != nil {
		return err
	}
	child := []string{self}
	flag.Visit(func(f *flag.Flag) { child = append(child, "-"+f.Name, f.Value.String()) })
	return suite.Each(ctx, args, smallestFirst(), func(name string) error {
		outcome, err := contest.Run(ctx, slices.Concat(child, []string{childMode, name}), 2**limit+grace)
		if err != nil {
			return err
		}
		if outcome.TimedOut {
			return errors.New("the run did not stop at its limit")
		}
		row := outcome.Details
		row["seconds"], row["limit"], row["peak_memory"] = ledger.Seconds(outcome.Seconds), limit.String(), memory.Format(outcome.PeakBytes)
		fmt.Printf("%s: %s, best %s, bound %s, %s s\n", name, row["status"], row["best"], row["bound"], row["seconds"])
		return table.Put(row)
	})
}

func smallestFirst() []string {
	sets := dataset.List(dataset.Options{})
	slices.SortStableFunc(sets, func(a, b dataset.Set) int { return cmp.Compare(a.Nodes, b.Nodes) })
	names := make([]string, len(sets))
	for k, set := range sets {
		names[k] = set.Name
	}
	return names
}

// bound works on one network, and prints its row as the details of a [contest.Outcome].
func bound(ctx context.Context, name string, memoryLimit int64) error {
	memory.Enforce(memoryLimit)
	g, _, err := dataset.Load(name, dataset.Options{})
	if err != nil {
		return err
	}
	q, err := objective.Modularity(g, 1)
	if err != nil {
		return err
	}
	solving, cancel := context.WithTimeout(ctx, *limit)
	defer cancel()
	began := time.Now()
	s, err := rowcolgen.Solve(solving, q, rowcolgen.Options{Engine: rowcolgen.Prox, Gap: *gap, Threads: *threads, MemoryLimit: memoryLimit})
	seconds := time.Since(began).Seconds()
	if err != nil {
		return err
	}
	searching, cancel := context.WithTimeout(ctx, *limit)
	defer cancel()
	s.Point = nil // so that the search can have its memory
	best := q.Value(heuristics.Evolve(searching, q, heuristics.Options{Initial: s.Partition, Threads: *threads}))
	if ctx.Err() != nil {
		return ctx.Err()
	}
	row := ledger.NewRow(name, g)
	row["best"], row["lp_value"] = contest.Nearest(best, decimals), contest.Nearest(max(s.Value, best), decimals)
	row["bound"], row["gap"] = numeric.FormatUp(s.Bound, decimals), numeric.FormatUp(s.Bound-best, decimals)
	row["status"], row["rounds"] = string(s.Status), strconv.Itoa(s.Number)
	row["rows"], row["columns"] = strconv.Itoa(s.Rows), strconv.Itoa(s.Columns)
	return json.NewEncoder(os.Stdout).Encode(contest.Outcome{Seconds: seconds, Value: s.Bound, Details: row})
}
