import Lean

/-!
`lake env lean --run Audit.lean MODULE...` fails if any declaration in those modules rests on an
axiom beyond Lean's usual three. That covers `sorry` and `native_decide`, which each add one.
-/

open Lean

def allowed : List Name := [``propext, ``Classical.choice, ``Quot.sound]

/-- The first axiom beyond those that `start` leads to in Lean's own library. `clean` holds the
names that are known to lead to none, and is returned with more. -/
def foreignAxiom (core : Environment) (clean : NameSet) (start : ConstantInfo) :
    Except Name NameSet := do
  let mut (seen, waiting) := (clean, [start])
  repeat
    let constant :: rest := waiting | break
    if constant.isAxiom && constant.name ∉ allowed then throw constant.name
    waiting := rest
    for name in constant.getUsedConstantsAsSet do
      unless seen.contains name do
        seen := seen.insert name
        waiting := (core.find? name).toList ++ waiting
  return seen

def main (arguments : List String) : IO UInt32 := do
  initSearchPath (← findSysroot)
  let names := arguments.map String.toName
  let modules ← names.mapM fun name => return (← readModuleData (← findOLean name)).1
  -- The modules are read, not imported, because several of them declare a `main`.
  let outside := (modules.flatMap (·.imports.toList)).filter (·.module ∉ names)
  let core ← importModules outside.toArray {}
  let declarations := modules.flatMap (·.constants.toList)
  let mut (clean, status) := (NameSet.empty, 0)
  for declaration in declarations do
    match foreignAxiom core clean declaration with
    | .ok more => clean := more
    | .error name =>
      IO.eprintln s!"{declaration.name} rests on the axiom {name}"
      status := 1
  if status = 0 then
    IO.println s!"{declarations.length} declarations in {names.length} modules use only {allowed}."
  return status
