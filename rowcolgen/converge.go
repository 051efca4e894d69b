package rowcolgen

import (
	"context"
	"math"
	"time"

	"github.com/modlp/modlp/internal/deadline"
	"github.com/modlp/modlp/network"
)

// nearGaps says when a feasible point is worth measuring: once the bound falls by less than this many gaps in a round.
const nearGaps = 3

// crampedRounds is how long a model at the memory limit may go without gaining the gap.
const crampedRounds = 10

// On a star the bound meets a partition at once, and the point creeps after it for thousands of rounds. It counts as left
// behind when it is laggingGaps from the bound, laggingRounds after they met.
const (
	laggingGaps   = 10
	laggingRounds = 30
)

// converge solves the triangle LP. The state's Value must be that of the good partition.
func (l *loop) converge(ctx context.Context, good network.Partition) (Status, error) {
	goodValue := l.state.Value
	l.triangles.tolerance = min(violation, l.options.Gap/10)
	for nextCheck := 0; ; {
		if err := l.improve(ctx); err != nil {
			return "", err
		}
		if ctx.Err() != nil {
			return l.finish(ctx, StatusOf(ctx)), nil //nolint:nilerr // The bound so far is an answer.
		}
		// No gap below the bound's own margin can be reached.
		gap := max(l.options.Gap, 4*l.dual.Margin)
		if fall, known := l.fall(1); !l.step.Solved && l.state.Number >= nextCheck && known && fall < nearGaps*gap {
			l.measure(ctx)
			left := l.state.Bound - l.pointValue
			if lately, known := l.fall(laggingRounds); known && left > laggingGaps*gap && l.state.Bound+lately-goodValue <= gap {
				l.moveTo(good)
				l.measure(ctx)
			}
			// Measuring costs a good part of a round, and the gap takes more than a round to halve.
			nextCheck = l.state.Number + int(min(1.5*math.Log2(left/gap), 8))
		}
		if l.state.Bound-l.pointValue <= gap && l.options.Engine != HiGHS {
			if more, err := l.handOver(); !more {
				l.report()
				return Converged, err
			}
			continue
		}
		l.report()
		added := l.extend(ctx, nil)
		fall, known := l.fall(crampedRounds)
		switch {
		case ctx.Err() != nil:
			return l.finish(ctx, StatusOf(ctx)), nil //nolint:nilerr // The bound so far is an answer.
		case l.cramped && (known && fall < gap || l.step.Solved && added == 0):
			return l.finish(ctx, MemoryLimit), nil
		case l.step.Solved && added == 0:
			return l.finish(ctx, Converged), nil
		}
	}
}

// moveTo puts the model's point at a partition.
func (l *loop) moveTo(p network.Partition) {
	for k := range l.model.Columns {
		c := &l.model.Columns[k]
		if c.Z = 0; p[l.model.Node(c.I)] == p[l.model.Node(c.J)] {
			c.Z = 1
		}
	}
}

// measure values the feasible point that belongs to the model's, and keeps it if it is the best so far or a vertex.
func (l *loop) measure(ctx context.Context) {
	point := l.model.Point()
	value, err := point.Value(ctx)
	switch {
	case err != nil:
		l.point = point // There was no time to tell, and the latest is likely the best.
	case value > l.pointValue || l.step.Solved:
		l.point, l.pointValue = point, value
		l.state.Value = max(l.state.Value, value)
	}
}

// grace is how long the last point may take to measure, once the time is up.
const grace = 100 * time.Millisecond

func (l *loop) finish(ctx context.Context, status Status) Status {
	ctx, cancel := deadline.Grace(ctx, grace)
	defer cancel()
	l.measure(ctx)
	return status
}
