import CapCheck.Read.Shapes

/-! The `options` of a result file. Only their shape is tested: nothing is taken from them. -/

namespace CapCheck

def checkOptions (json : Json) : Read Unit :=
  discard <| json.eachMember fun key value =>
    match key, value with
    | "capacity", .text "inf" => pure ()
    | "capacity", _ => discard (value.orNull Json.nat)
    | "unserved", _ => discard value.nat
    | "soft", _ | "split", _ | "zero_diagonal", _ => discard value.flag
    | "sites", _ | "clients", _ | "demand", _ | "kind", _ => discard (value.orNull Json.string)
    | "open", _ => discard (value.each Json.string)
    | "columns", _ => discard (value.eachMember fun _ => Json.string)
    | _, _ => refuse "this option is not known"

end CapCheck
