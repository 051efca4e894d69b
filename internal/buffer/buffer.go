// Package buffer reuses slices from round to round.
package buffer

// Resize returns a slice of length n, in the memory of old where that is large enough. Its content is undefined.
func Resize[T any](old []T, n int) []T {
	if n <= cap(old) {
		return old[:n]
	}
	fresh := make([]T, n, n+n/4)
	adviseHugePages(fresh)
	return fresh
}

// Zeroed is [Resize] with every element set to its zero value.
func Zeroed[T any](old []T, n int) []T {
	old = Resize(old, n)
	clear(old)
	return old
}
