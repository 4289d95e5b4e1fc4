/** <module> Tries the `enabled` conditions on small states, with SWI-Prolog alone

Run as `swipl -g small_states:main small_states.pl -- FORGRAM`. It is a test, for where there is no
{log}. From the initial states it follows every operation, and wherever a guard holds it evaluates
the operation's text on the values that the steps of `enabled` give. values(X, Set) says what to
try for a constant or an argument X.
*/
:- module(small_states, []).

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(conditions).

main :-
    current_prolog_flag(argv, [File]),
    file_base_name(File, Base),
    file_name_extension(Name, _, Base),
    read_forgram(File, Forgram),
    findall(Operation, member(operation(Operation)-_, Forgram), Operations),
    (   Operations == []
    ->  true
    ;   % What {log} would be asked must at least be well formed.
        conditions(File, _),
        findall(State, initial(Forgram, State), Initial),
        sort(Initial, States),
        findall(Operation-Scope-Enabling,
                ( member(Operation, Operations), enabling(Forgram, Operation, Scope, Enabling) ),
                Enablings),
        explore(Forgram, Enablings, States, States, Calls),
        maplist(report(Name, Calls), Operations)
    ).

report(Name, Calls, Operation) :-
    findall(Given-Outcome, member(call(Operation, Given, Outcome), Calls), Found),
    sort(Found, Tried),
    length(Tried, Count),
    (   memberchk(Stuck-stuck, Tried)
    ->  Status = failed, format(string(Detail), "the guard holds, but not the operation: ~w", [Stuck])
    ;   Count =:= 0
    ->  Status = failed, Detail = "the guard holds in no state that was tried"
    ;   Status = tested, format(string(Detail), "enabled in ~d small cases, without {log}", [Count])
    ),
    format("~w\tsetlog/~w/~w/small_states\t~w~n", [Status, Name, Operation, Detail]).

%   A state is a list of Name=Value.
initial(Forgram, State) :-
    member(initial(Initial)-_, Forgram),
    findall(Axiom, member(axiom(Axiom)-_, Forgram), Axioms),
    append(Axioms, [Initial], Predicates),
    conjunction(Forgram, State, Predicates, Goal),
    close_list(State),
    maplist(choose(Forgram), State),
    holds(Forgram, Goal).

close_list(List) :-
    once(length(List, _)).

choose(Forgram, Name=Value) :-
    (   var(Value),
        member(values(Variable, Set)-[Name=Named], Forgram),
        Named == Variable
    ->  elements(Set, Values),
        member(Value, Values)
    ;   true
    ).

explore(_, _, [], _, []) :- !.
explore(Forgram, Enablings, Frontier, Seen, Calls) :-
    findall(Call-Next,
            ( member(State, Frontier), member(Enabling, Enablings),
              try(Forgram, Enabling, State, Call, Next) ),
            Tried),
    pairs_keys_values(Tried, These, Reached),
    sort(Reached, Sorted),
    ord_subtract(Sorted, Seen, New),
    ord_union(Seen, New, All),
    append(These, Later, Calls),
    explore(Forgram, Enablings, New, All, Later).

try(Forgram, Operation-Scope-enabling(Guard, Steps, _ implies Body), State,
    call(Operation, Given, Outcome), Next) :-
    close_list(Scope),
    maplist(look_up(State), Scope),
    maplist(choose(Forgram), Scope),
    \+ \+ holds(Forgram, Guard),
    parameters(Forgram, Operation, Parameters),
    findall(Name=Value, ( member(Name, Parameters), memberchk(Name=Value, Scope), ground(Value) ), Given),
    (   maplist(take_step(Forgram), Steps),
        holds(Forgram, Body)
    ->  Outcome = ran,
        maplist(after(Scope), State, Next)
    ;   Outcome = stuck,
        Next = State
    ).

look_up(State, Binding) :-
    ignore(memberchk(Binding, State)).

take_step(Forgram, step(_, Goal, _)) :-
    holds(Forgram, Goal).

after(Scope, Name=Before, Name=After) :-
    atom_concat(Name, '_', Changed),
    (   memberchk(Changed=Value, Scope)
    ->  After = Value
    ;   After = Before
    ).

%!  holds(+Forgram, +Formula) is nondet.
%   Goes from left to right. A formula that it does not know, or that reads a variable with no
%   value yet, is an error and never a verdict.
holds(F, A & B) :- !, holds(F, A), holds(F, B).
holds(F, A or B) :- !, ( holds(F, A) ; holds(F, B) ).
holds(F, A implies B) :- !, ( holds(F, A) -> holds(F, B) ; true ).
holds(F, neg A) :- !, \+ holds(F, A).
holds(F, let(_, Definition, A)) :- !, holds(F, Definition), holds(F, A).
holds(F, exists(X in Set, A)) :- !, \+ \+ ( holds(F, X in Set), holds(F, A) ).
holds(F, foreach(X in Set, A)) :- !, forall(holds(F, X in Set), holds(F, A)).
holds(_, A = B) :- !, value(B, Value), matches(A, Value).
holds(_, A neq B) :- !, value(A, X), value(B, Y), X \== Y.
holds(_, A in Set) :- !, elements(Set, Xs), member(X, Xs), matches(A, X).
holds(_, A nin Set) :- !, value(A, X), elements(Set, Xs), \+ memberchk(X, Xs).
holds(_, subset(A, B)) :- !, elements(A, Xs), elements(B, Ys), ord_subset(Xs, Ys).
holds(_, diff(A, B, C)) :- !,
    elements(A, Xs), elements(B, Ys), ord_subtract(Xs, Ys, Zs), matches(C, set(Zs)).
holds(_, id(A, R)) :- !, elements(A, Xs), findall([X, X], member(X, Xs), Ps), matches(R, set(Ps)).
holds(_, Arithmetic) :-
    Arithmetic =.. [Relation, _, _],
    memberchk(Relation, [is, <, =<, >, >=]), !,
    call(Arithmetic).
holds(F, Call) :-
    functor(Call, Name, Arity),
    functor(Head, Name, Arity),
    (   findall(Head-Body, member((Head :- Body)-_, F), [Head-Text])
    ->  Head = Call, holds(F, Text)
    ;   existence_error('way to evaluate without {log}', Name/Arity)
    ).

matches(Pattern, Value) :-
    (   var(Pattern)
    ->  Pattern = Value
    ;   is_list(Pattern)
    ->  maplist(matches, Pattern, Value)
    ;   value(Pattern, Value)
    ).

%   A value is an integer, a list of values, or set(OrderedValues), so equal values are identical.
value(Term, Value) :-
    must_be(ground, Term),
    (   integer(Term)
    ->  Value = Term
    ;   is_list(Term)
    ->  maplist(value, Term, Value)
    ;   elements(Term, Elements),
        Value = set(Elements)
    ).

elements(Set, _) :- var(Set), !, instantiation_error(Set).
elements(set(Elements), Elements) :- !.
elements(int(Low, High), Elements) :- !, findall(X, between(Low, High, X), Elements).
elements({}, []) :- !.
elements({First, Others}, Elements) :- !, elements({First / {Others}}, Elements).
elements({First / Rest}, Elements) :- !,
    value(First, X), elements(Rest, Xs), ord_add_element(Xs, X, Elements).
elements({Only}, [X]) :- !, value(Only, X).
elements(Other, _) :- type_error(set, Other).
