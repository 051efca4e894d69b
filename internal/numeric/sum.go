// Package numeric holds the floating-point care that a trustworthy bound needs.
package numeric

import "math"

// Epsilon is the distance from 1 to the next float64: twice the relative error of one operation.
const Epsilon = 0x1p-52

// Sum adds numbers and carries each addition's rounding error along (Knuth's two-sum), so that the result is as good as
// if it had been accumulated in twice the precision. Its zero value is an empty sum.
type Sum struct{ high, low float64 }

// Add adds x to the sum.
func (s *Sum) Add(x float64) {
	total := s.high + x
	taken := total - s.high
	s.low += (s.high - (total - taken)) + (x - taken)
	s.high = total
}

// Value returns the sum.
func (s *Sum) Value() float64 {
	if math.IsInf(s.high, 0) { // the rounding error of an infinite sum is NaN
		return s.high
	}
	return s.high + s.low
}

// AbsSum returns the sum of the absolute values.
func AbsSum(values []float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Abs(v)
	}
	return sum
}

// MaxOfPositive is max(a, b) where at least one is not negative and neither is NaN. It takes no branch, and a third of the
// instructions of the built-in, which has to care for NaN.
func MaxOfPositive(a, b float64) float64 {
	return math.Float64frombits(uint64(max(int64(math.Float64bits(a)), int64(math.Float64bits(b)))))
}
