package netio

import (
	"context"

	"github.com/modlp/modlp/network"
)

// WriteDistances writes a table with the columns source, target and distance, where the distance is 1 less the pair's
// closeness. Pairs with no closeness are at distance 1, and are left out. The extension of path is .tsv, .txt or .csv, and
// a further .gz compresses it. The file is written whole, or not at all if ctx ends first.
func WriteDistances(ctx context.Context, path string, g *network.Graph, closeness *network.Sparse) error {
	return write(ctx, path, distanceWriters(closeness), writer{graph: g})
}

// CheckDistancesPath returns an error unless [WriteDistances] knows the extension of path.
func CheckDistancesPath(path string) error {
	_, err := writerFor(path, distanceWriters(nil))
	return err
}

func distanceWriters(closeness *network.Sparse) map[string]func(writer) {
	table := func(separator byte) func(writer) {
		return func(w writer) {
			names := w.names(func(name string) string { return toCell(name, false) })
			w.printf("source%ctarget%cdistance\n", separator, separator)
			for i, name := range names {
				others, values := closeness.Upper(i)
				for k, j := range others {
					w.printf("%s%c%s%c%g\n", name, separator, names[j], separator, 1-values[k])
				}
			}
		}
	}
	return map[string]func(writer){".tsv": table('\t'), ".txt": table('\t'), ".csv": table(',')}
}
