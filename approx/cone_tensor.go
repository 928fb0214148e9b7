package approx

// Most of the time of a large group goes into this file, which is why
// its inner loops are written out.

// tensor contracts the coefficients with the sites. They are symmetric, so the
// sites at an end of the axis, which have one weight, can take the outer indices.
func (c *Cone) tensor(sites []*Site) float64 {
	var inner [maxDimension]*Site
	n, offset, count := len(c.scheme.Points), 0, 0
	least, most := MaxOrder, 0 // of the inner sites' weights
	for _, site := range sites {
		if site.count == 1 {
			offset = offset*n + site.first
			continue
		}
		inner[count] = site
		count++
		least, most = min(least, site.count), max(most, site.count)
	}
	t := tensor{c.grid, n}
	switch {
	case least == 4 && most == 4:
		return t.cubic(inner[:count], offset)
	case least == 3 && most == 3 && count > 1:
		return t.quadratic(inner[:count], offset)
	}
	return t.contract(inner[:count], offset)
}

// tensor is coefficients with n entries along each axis.
type tensor struct {
	entries []float64
	n       int
}

// contract sums the entries that have the given outer indices, with the weights of the sites.
func (t tensor) contract(sites []*Site, offset int) (sum float64) {
	if len(sites) == 0 {
		return t.entries[offset]
	}
	site := sites[0]
	offset = offset*t.n + site.first
	for i, weight := range site.weights[:site.count] {
		if len(sites) == 1 {
			sum += weight * t.entries[offset+i]
		} else {
			sum += weight * t.contract(sites[1:], offset+i)
		}
	}
	return sum
}

// cubic is contract for sites of four weights each.
func (t tensor) cubic(sites []*Site, offset int) (sum float64) {
	n, outer := t.n, &sites[0].weights
	offset = offset*n + sites[0].first
	switch len(sites) {
	case 1:
		return dot4(outer, t.entries, offset)
	case 2:
		w, at := &sites[1].weights, offset*n+sites[1].first
		return outer[0]*dot4(w, t.entries, at) + outer[1]*dot4(w, t.entries, at+n) +
			(outer[2]*dot4(w, t.entries, at+2*n) + outer[3]*dot4(w, t.entries, at+3*n))
	case 3:
		v, w := &sites[1].weights, &sites[2].weights
		at := (offset*n+sites[1].first)*n + sites[2].first
		for _, weight := range outer[:4] {
			sum += weight * (v[0]*dot4(w, t.entries, at) + v[1]*dot4(w, t.entries, at+n) +
				(v[2]*dot4(w, t.entries, at+2*n) + v[3]*dot4(w, t.entries, at+3*n)))
			at += n * n
		}
		return sum
	}
	for i, weight := range outer[:4] {
		sum += weight * t.cubic(sites[1:], offset+i)
	}
	return sum
}

func dot4(w *[MaxOrder]float64, entries []float64, at int) float64 {
	row := entries[at : at+4 : at+4]
	return w[0]*row[0] + w[1]*row[1] + (w[2]*row[2] + w[3]*row[3])
}

// quadratic is contract for two sites or more, of three weights each.
func (t tensor) quadratic(sites []*Site, offset int) (sum float64) {
	n, outer := t.n, &sites[0].weights
	offset = offset*n + sites[0].first
	switch len(sites) {
	case 2:
		w, at := &sites[1].weights, offset*n+sites[1].first
		return outer[0]*dot3(w, t.entries, at) + outer[1]*dot3(w, t.entries, at+n) +
			outer[2]*dot3(w, t.entries, at+2*n)
	case 3:
		v, w := &sites[1].weights, &sites[2].weights
		at := (offset*n+sites[1].first)*n + sites[2].first
		for _, weight := range outer[:3] {
			sum += weight * (v[0]*dot3(w, t.entries, at) + v[1]*dot3(w, t.entries, at+n) +
				v[2]*dot3(w, t.entries, at+2*n))
			at += n * n
		}
		return sum
	}
	for i, weight := range outer[:3] {
		sum += weight * t.quadratic(sites[1:], offset+i)
	}
	return sum
}

func dot3(w *[MaxOrder]float64, entries []float64, at int) float64 {
	row := entries[at : at+3 : at+3]
	return w[0]*row[0] + w[1]*row[1] + w[2]*row[2]
}
