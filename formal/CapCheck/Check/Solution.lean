import CapCheck.Check.Evidence
import CapCheck.Check.Tally

/-! The test of `Solves`, in linear time. -/

namespace CapCheck

def checkSolution (I : Instance) (k : Nat) (s : Solution) : Checked Unit := do
  let centers := tally I.sites (ones s.centers)
  let load := tally I.sites (s.trips.map fun t => (t.site, t.units))
  let served := tally I.clients (s.trips.map fun t => (t.client, t.units))
  let sites := List.range I.sites
  let clients := List.range I.clients
  require (s.centers.length ≤ k) { reason := "there are more than k centers" }
  requireAll s.centers (· < I.sites) fun _ => { reason := "a center is at no site" }
  requireAll sites (fun u => (I.copies u).all (centers.getD u 0 ≤ ·)) fun u =>
    { site := u, reason := "it may not hold so many centers" }
  requireAll sites (fun u => I.existing u → 0 < centers.getD u 0) fun u =>
    { site := u, reason := "its existing center is missing" }
  requireAll s.trips (fun t => t.client < I.clients && t.site < I.sites && 0 < t.units) fun _ =>
    { reason := "a trip has no client, no site or no units" }
  requireAll s.trips (fun t => 0 < centers.getD t.site 0) fun t =>
    { site := t.site, reason := "it serves clients, but is not a center" }
  requireAll s.trips (fun t => I.distance t.client t.site < noWay) fun t =>
    { client := t.client, site := t.site, reason := "there is no way between them" }
  requireAll s.trips (fun t => I.split || t.units = I.demand t.client) fun t =>
    { client := t.client, reason := "its demand is divided" }
  requireAll clients (fun v => served.getD v 0 + s.unserved v = I.demand v) fun v =>
    { client := v, reason := "its served and unserved units are not its demand" }
  requireAll sites (fun u => (I.capacity u).all (load.getD u 0 ≤ centers.getD u 0 * ·)) fun u =>
    { site := u, reason := "it serves more than its capacity" }
  require (total clients s.unserved ≤ I.unserved) { reason := "too much is left unserved" }

end CapCheck
