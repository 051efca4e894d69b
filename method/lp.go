package method

import (
	"context"
	"slices"
	"time"

	"github.com/modlp/modlp/heuristics"
	"github.com/modlp/modlp/internal/deadline"
	"github.com/modlp/modlp/internal/memory"
	"github.com/modlp/modlp/network"
	"github.com/modlp/modlp/objective"
	"github.com/modlp/modlp/rounding"
	"github.com/modlp/modlp/rowcolgen"
)

const (
	roundingCenter       = "center"
	roundingAgarwalKempe = "agarwal-kempe"
)

var (
	roundingSetting = Setting{
		Name: "rounding", Default: roundingCenter, Choices: []string{roundingCenter, roundingAgarwalKempe},
		Help: "how LP distances become a partition",
	}
	engineSetting = Setting{
		Name: "engine", Default: string(rowcolgen.Auto), Choices: rowcolgen.Engines(),
		Help: "what solves the LP",
	}
	gapSetting = Setting{
		Name: "gap", Default: rowcolgen.DefaultGap, Min: 1e-15, Max: 1,
		Help: "absolute accuracy to which the LP is solved",
	}
	solverSettings = []Setting{engineSetting, gapSetting}
)

func lpMethods() []Method {
	rounded := slices.Concat([]Setting{roundingSetting, resolutionSetting, refineSetting}, solverSettings)
	return []Method{
		{
			Name: "lp-mm", Summary: "the LP of Max-Min modularity, rounded; bounds both that and modularity", Version: 1, Random: true,
			Settings: slices.Concat([]Setting{relationSetting(relationLP)}, rounded),
			Detect:   onMaxMin(roundLP), settle: settleEngine,
		},
		{
			Name: "lp-m", Summary: "the LP of modularity, rounded; bounds modularity", Version: 1, Random: true,
			Settings: rounded,
			Detect:   roundModularityLP, settle: settleEngine,
		},
		{
			Name: "hmaxmin", Summary: "greedy merging on Max-Min modularity (Chen, Zaïane and Goebel)", Version: 1,
			Settings: slices.Concat([]Setting{relationSetting(relationTwoHop), resolutionSetting, refineSetting}, solverSettings),
			Detect:   mergeGreedily, settle: settleEngineOfRelation,
		},
	}
}

// settleEngine puts the engine that will run in place of "auto".
func settleEngine(g *network.Graph, values Values) error {
	engine, err := rowcolgen.Engine(values.Text(engineSetting.Name)).Resolve(g.Nodes())
	values[engineSetting.Name] = string(engine)
	return err
}

// settleEngineOfRelation removes the solver's settings unless the relation needs an LP, so that a stored run does not
// depend on them.
func settleEngineOfRelation(g *network.Graph, values Values) error {
	if values.Text(relationName) == relationLP {
		return settleEngine(g, values)
	}
	for _, s := range solverSettings {
		delete(values, s.Name)
	}
	return nil
}

func roundModularityLP(ctx context.Context, job Job) (Result, error) {
	o, err := objective.Modularity(job.Graph, job.resolution())
	if err != nil {
		return Result{}, err
	}
	lp, err := job.relax(ctx, modularityName, o, lastStageShare)
	if err != nil {
		return Result{}, err
	}
	result := job.round(ctx, modularityName, o, lp)
	result.ModularityBound = result.Bound
	return result, nil
}

func roundLP(ctx context.Context, job Job, o *objective.Pair) (Result, error) {
	lp, err := job.relax(ctx, maxMinName, o, lastStageShare)
	if err != nil {
		return Result{}, err
	}
	return job.round(ctx, maxMinName, o, lp), nil
}

// mergeGreedily is HMaxMin. Merging takes more memory than building the two-hop relation does, so it is weighed up front.
func mergeGreedily(ctx context.Context, job Job) (Result, error) {
	if g := job.Graph; job.Settings.Text(relationName) == relationTwoHop {
		const ownWeights = 16 // Unlike modularity, the objective shares nothing with the graph.
		need := greedyFootprint.perNode*int64(g.Nodes()) + (greedyFootprint.perEdge+ownWeights)*objective.TwoHopPairs(g)
		if err := memory.Check("method hmaxmin with the two-hop relation", need, job.MemoryLimit); err != nil {
			return Result{}, err
		}
	}
	return onMaxMin(func(ctx context.Context, job Job, o *objective.Pair) (Result, error) {
		return pairOptimizer(greedyMerging).maximize(ctx, job, maxMinName, o), nil
	})(ctx, job)
}

// onMaxMin builds Max-Min modularity with the job's relation, and maximises it.
func onMaxMin(maximize func(context.Context, Job, *objective.Pair) (Result, error)) func(context.Context, Job) (Result, error) {
	return func(ctx context.Context, job Job) (Result, error) {
		share := relationShare
		if job.Settings.Text(relationName) == relationLP {
			share = 1 // Its LP keeps to a share of its own.
		}
		building, cancel := deadline.Share(ctx, share)
		defer cancel()
		o, first, err := job.maxMin(building)
		if err != nil {
			return Result{}, err
		}
		if o == nil {
			return job.settleForModularity(ctx, first, stopReason(building, first))
		}
		result, err := maximize(ctx, job, o)
		if err != nil || first == nil {
			return result, err
		}
		result.ModularityBound, result.Engine = new(first.bound), string(first.engine)
		if first.status != rowcolgen.Converged && result.Status != rowcolgen.Interrupted {
			result.Status = first.status
		}
		if result.Status != rowcolgen.Converged && result.Status != "" || ctx.Err() != nil {
			result.consider(o, first.heuristic)
		}
		return result, nil
	}
}

// settlingGrace is how long Leiden may take once the time is up, since singletons would be no answer.
const settlingGrace = 300 * time.Millisecond

// settleForModularity answers when a limit struck before there was a Max-Min objective. The relaxation may be nil.
func (job Job) settleForModularity(ctx context.Context, first *relaxation, status rowcolgen.Status) (result Result, err error) {
	job.notef("stopped before the relation was ready, so the partition is Leiden's, for modularity")
	if first == nil {
		ctx, cancel := deadline.Grace(ctx, settlingGrace)
		defer cancel()
		result, err = onModularity(heuristics.Leiden)(ctx, job)
	} else {
		result = first.result(modularityName)
		result.ModularityBound = result.Bound
	}
	result.Status = status
	return result, err
}

// round turns a relaxation into a partition. The distances of one that was cut short can be poor, so there the partition
// that Leiden found on the way competes.
func (job Job) round(ctx context.Context, name string, o *objective.Pair, lp *relaxation) Result {
	result := lp.result(name)
	if lp.closeness == nil {
		job.notef("stopped before the LP distances were known, so the partition is Leiden's")
		return result
	}
	round := rounding.Centers
	if job.Settings.Text(roundingSetting.Name) == roundingAgarwalKempe {
		round = rounding.AgarwalKempe
	}
	p := round(ctx, o, lp.closeness, rounding.Options{Seed: job.Seed, Threads: job.Threads})
	if job.Settings.Bool(refineSetting.Name) {
		p = heuristics.Leiden(ctx, o, heuristics.Options{Seed: job.Seed, Initial: p})
	}
	result.Partition, result.Value = p, o.Value(p)
	if ctx.Err() != nil {
		result.Status = rowcolgen.StatusOf(ctx)
	}
	if result.Status != rowcolgen.Converged && result.consider(o, lp.heuristic) {
		job.notef("the run was cut short, and Leiden's partition is better than the rounding so far")
	}
	return result
}

// consider takes p if it is worth more, and reports whether it did.
func (r *Result) consider(o *objective.Pair, p network.Partition) bool {
	value := o.Value(p)
	if value <= r.Value {
		return false
	}
	r.Partition, r.Value = p, value
	return true
}
