package prox

// schedule is the work of one round.
type schedule struct {
	stride        float64 // scales every column's step
	steps, sweeps int
	// samples is the number of points whose mean ends the round, or 0.
	samples int
}

const (
	// shortRounds is about how long the rows take to settle. From then on rounds grow, and so does what their mean covers.
	shortRounds   = 24
	stepsPerRound = 3
	mostSteps     = 600
	// The samples are taken in the second half of a round, at every third step.
	stepsPerSample = 3
	// roundsPerExtraSweep makes the subproblems ever more exact in a long run, as the method needs to be sure to converge.
	roundsPerExtraSweep = 250
)

// scheduleFor returns the work of a round, counted from 0.
func scheduleFor(round int, hasCuts bool) schedule {
	plan := schedule{stride: 4.5, steps: 18, sweeps: 2 + round/roundsPerExtraSweep}
	switch {
	case hasCuts: // The rows change more than the point does, so rounds are shorter and steps longer.
		plan.stride, plan.steps = 12, 8
	case round >= shortRounds:
		plan.stride, plan.steps = 6, min(plan.steps+stepsPerRound*(round-shortRounds), mostSteps)
		plan.samples = plan.steps / 2 / stepsPerSample
	}
	return plan
}

// samplesAt reports whether the point after a step's sweeps counts towards the mean.
func (s schedule) samplesAt(step int) bool {
	left := s.steps - 1 - step
	return left%stepsPerSample == 0 && left/stepsPerSample < s.samples
}
