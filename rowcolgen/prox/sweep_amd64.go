//go:build !race && !purego

package prox

// In a model of more than cachedColumns, a sweep fetches the columns of the row that is lookAhead further on.
//
//nolint:unused // The assembly reads them.
const (
	cachedColumns = 1 << 17
	lookAhead     = 24
)

// sweepTriangles is [sweepTrianglesGo] in assembly, for the minimum and maximum instructions that Go does not emit alone.
// It checks no index. The race detector cannot see into it, so a build for that takes the Go version.
//
//go:noescape
func sweepTriangles(triangles []triangle, columns []column)

// sweepCuts is [sweepCutsGo] in the same way.
//
//go:noescape
func sweepCuts(cuts []cut, entries []int32, columns []column)

// recentre is [recentreGo] in the same way.
//
//go:noescape
func recentre(columns []column, centres []float64, share float64)
