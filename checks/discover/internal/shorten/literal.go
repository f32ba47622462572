package shorten

import "github.com/tricycle/tricycle/checks/internal/unknowns"

// Literal returns a line for each unknown word, which says just what the filling does at every m.
// It leaves out the cells that are known to be empty.
func Literal(space *unknowns.Space, filling unknowns.Filling, empty map[unknowns.Cell]bool) (lines Lines) {
	for _, line := range space.Lines {
		if !line.Unknown {
			lines = append(lines, Line{line.Guard, line.Result})
			continue
		}
		first, end := line.Cells()
		for cell := first; cell < end; cell++ {
			// Earlier cells meet this guard too, but no later one does.
			guard := line.Guard
			for n, class := range line.Classes(cell) {
				if split := line.By[n]; class < len(split.Classes) {
					guard = conjoin(guard, split.Value.Text+" == "+split.Classes[class].Text)
				}
			}
			if !empty[cell] || guard == "" {
				lines = append(lines, Line{guard, filling[cell].String()})
			}
		}
	}
	return lines
}
