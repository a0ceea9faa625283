import CapCheck.Read.Shapes
import CapCheck.Spec

/-! The distances of a plain instance file, by the rules of docs/certificate.md. Trusted. -/

namespace CapCheck

/-- The coordinates of all points, one point after another. -/
structure Points where
  axes : Nat
  clients : FloatArray
  sites : FloatArray

/-- Combines the differences along each axis, from left to right. -/
@[specialize] def Points.fold (p : Points) (add : Float → Float → Float) (v u : Nat) : Float :=
  go p.axes (v * p.axes) (u * p.axes) 0
where
  @[specialize] go : Nat → Nat → Nat → Float → Float
    | 0, _, _, sum => sum
    | left + 1, i, j, sum => go left (i + 1) (j + 1) (add sum (p.clients.get! i - p.sites.get! j))

@[inline] def Points.squares (p : Points) := p.fold fun sum gap => sum + gap * gap

@[inline] def nearest (x : Float) : Float := (x + 0.5).floor

/-- Rounds halves to even, for 0 ≤ x < 2⁵². -/
@[inline] def rint (x : Float) : Float := x + 4503599627370496 - 4503599627370496

def haversine (φv lv φu lu : Float) : Float :=
  let a := ((φv - φu).abs / 2).sin
  let b := ((lv - lu).abs / 2).sin
  let h := a * a + φv.cos * φu.cos * (b * b)
  rint (2 * 6371.0088 * (min h 1).sqrt.asin * 1e6) / 1e6

/-- TSPLIB writes degrees.minutes, and has a π of its own. -/
def tsplibRadians (x : Float) : Float :=
  let degrees := if x < 0 then x.ceil else x.floor
  3.141592 * (degrees + 5 * (x - degrees) / 3) / 180

def tsplibGeo (φv lv φu lu : Float) : Float :=
  let q1 := (lv - lu).abs.cos
  let q2 := (φv - φu).abs.cos
  let q3 := (φv + φu).cos
  (6378.388 * (max (-1) (min (0.5 * ((1 + q1) * q2 - (1 - q1) * q3)) 1)).acos + 1).floor

@[inline] def Points.onSphere (p : Points) (radians : Float → Float)
    (rule : Float → Float → Float → Float → Float) (v u : Nat) : Float :=
  rule (radians p.clients[2 * v]!) (radians p.clients[2 * v + 1]!)
    (radians p.sites[2 * u]!) (radians p.sites[2 * u + 1]!)

def coordinate (json : Json) : Read Float := do
  let x ← json.float
  if x.abs ≤ 1e150 then return x else refuse "a coordinate is beyond 1e150"

def point (axes : Nat) (onEarth : Bool) (json : Json) : Read (Array Float) := do
  let x ← json.eachOf axes coordinate
  if !onEarth ∨ x[0]!.abs ≤ 90 ∧ -180.0 ≤ x[1]! ∧ x[1]! ≤ 360 then return x
  refuse "expected a latitude from -90 to 90 and a longitude from -180 to 360"

def Points.read (json : Json) (clients sites : Ids) (axes : Option Nat) (onEarth : Bool) :
    Read Points := do
  json.only ["rule", "clients", "sites"]
  let sizes ← json.field "clients" (Json.each fun point => (·.size) <$> point.each pure)
  let axes := axes.getD (sizes.getD 0 0)
  unless 1 ≤ axes ∧ axes ≤ 1000 do refuse "a point has 1 to 1000 coordinates"
  let read key (ids : Ids) : Read FloatArray := do
    let points ← json.field key (Json.eachOf ids.names.size (point axes onEarth))
    return ⟨points.flatten⟩
  return { axes, clients := ← read "clients" clients, sites := ← read "sites" sites }

def readDistances (clients sites : Ids) (json : Json) : Read (Nat → Nat → Nat) := do
  let rule ← json.field "rule" Json.string
  let axes := if rule = "euclidean" then none else some (if rule.endsWith "_3D" then 3 else 2)
  let points := Points.read json clients sites axes (rule = "haversine" ∨ rule = "GEO")
  match rule with
  | "table" =>
    json.only ["rule", "rows"]
    let entry (json : Json) := (·.getD noWay) <$> json.orNull Json.length
    let rows ← json.field "rows" (Json.eachOf clients.names.size (Json.eachOf sites.names.size entry))
    return fun v u => rows[v]![u]!
  | "euclidean" => bits (← points) fun p v u => (p.squares v u).sqrt
  | "EUC_2D" | "EUC_3D" => bits (← points) fun p v u => nearest (p.squares v u).sqrt
  | "CEIL_2D" => bits (← points) fun p v u => (p.squares v u).sqrt.ceil
  | "ATT" => bits (← points) fun p v u => (p.squares v u / 10).sqrt.ceil
  | "MAN_2D" | "MAN_3D" => bits (← points) fun p v u => nearest (p.fold (· + ·.abs) v u)
  | "MAX_2D" | "MAX_3D" => bits (← points) fun p v u => nearest (p.fold (max · ·.abs) v u)
  | "haversine" => bits (← points) (·.onSphere (· * (3.141592653589793 / 180)) haversine)
  | "GEO" =>
    bits (← points) fun p v u =>
      if p.fold (max · ·.abs) v u == 0 && clients.names[v]! = sites.names[u]! then 0
      else p.onSphere tsplibRadians tsplibGeo v u
  | _ => refuse s!"the rule {rule.quote} is not known"
where
  @[inline] bits (p : Points) (distance : Points → Nat → Nat → Float) : Read (Nat → Nat → Nat) :=
    return fun v u => (distance p v u).toBits.toNat

end CapCheck
