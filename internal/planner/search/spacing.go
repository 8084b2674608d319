package search

// Where targets lie far apart, any move costs much. One temperature for all would leave those
// parts of a plan frozen while the dense ones boil. So a move's temperature goes by the spacing around it.

// spacing returns the distance from u to one of its nearest neighbours.
func (s *searcher) spacing(u node) float64 {
	const rank = 6
	list := s.neighbours(u)
	if len(list) == 0 {
		return 0
	}
	return float64(list[min(rank, len(list)-1)].distance)
}

// meanSpacing returns that of a sample of the targets.
func (s *searcher) meanSpacing() (mean float64) {
	const sample = 64
	n := min(sample, len(s.wanted))
	for i := range n {
		mean += s.spacing(s.wanted[i*len(s.wanted)/n]) / float64(n)
	}
	return mean
}

// heat returns the factor on the temperature of a move at u.
func (s *searcher) heat(u node) float64 {
	const least, most = 0.4, 6
	if s.heats[u] == 0 {
		s.heats[u] = min(max((s.spacing(u)+1)/(s.usualSpacing+1), least), most)
	}
	return s.afford(1, s.heats[u])
}
