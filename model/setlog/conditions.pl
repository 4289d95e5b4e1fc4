/** <module> The conditions that a forgram's declarations ask for

  | axiom(A)           | a hypothesis of the initial state                              |
  | initial(S)         | S establishes each invariant                                   |
  | operation(O)       | O keeps each invariant that has a variable which O changes     |
  | consequence(C, Is) | the invariants Is imply C, which is then a hypothesis for O    |
  | theorem(T, F)      | F, an implication, holds                                       |
  | example(E, G)      | G has a solution                                               |

Predicates share a variable by giving it the same name in their heads.
*/
:- module(conditions, [conditions/2, op(980, xfy, implies), op(950, xfy, &), op(900, fy, neg)]).

:- use_module(library(apply)).
:- use_module(library(lists)).

%!  conditions(+File, -Conditions:list) is det.
%   Each condition is valid(Name, Hypotheses implies Conclusion) or solvable(Name, Goal).
%   {log} must be loaded into `user`, for its operators.
conditions(File, Conditions) :-
    setup_call_cleanup(open(File, read, Stream, [encoding(utf8)]),
                       read_forgram(Stream, Forgram),
                       close(Stream)),
    findall(Condition, condition(Forgram, Condition), Conditions).

read_forgram(Stream, Forgram) :-
    read_term(Stream, Term, [variable_names(Names), module(user)]),
    (   Term == end_of_file
    ->  Forgram = []
    ;   Forgram = [Term-Names|Rest],
        read_forgram(Stream, Rest)
    ).

condition(Forgram, valid(Name, Hypotheses implies Goal)) :-
    member(initial(Initial)-_, Forgram),
    member(invariant(Invariant)-_, Forgram),
    findall(Axiom, member(axiom(Axiom)-_, Forgram), Axioms),
    append(Axioms, [Initial], Assumed),
    conjunction(Forgram, Scope, Assumed, Hypotheses),
    conjunction(Forgram, Scope, [Invariant], Goal),
    atomic_list_concat([Initial, Invariant], /, Name).
condition(Forgram, valid(Name, Hypotheses implies Goal)) :-
    member(operation(Operation)-_, Forgram),
    member(invariant(Invariant)-_, Forgram),
    parameters(Forgram, Operation, Touched),
    parameters(Forgram, Invariant, Before),
    maplist(after(Touched), Before, After),
    After \== Before,
    findall(Lemma, member(consequence(Lemma, _)-_, Forgram), Lemmas),
    append(Lemmas, [Invariant, Operation], Assumed),
    conjunction(Forgram, Scope, Assumed, Hypotheses),
    call_on(Scope, Invariant, After, Goal),
    atomic_list_concat([Operation, Invariant], /, Name).
condition(Forgram, valid(Name, Hypotheses implies Goal)) :-
    member(consequence(Name, Invariants)-_, Forgram),
    forall(member(Invariant, Invariants),
           (   memberchk(invariant(Invariant)-_, Forgram)
           ->  true
           ;   existence_error(invariant, Invariant)
           )),
    conjunction(Forgram, Scope, Invariants, Hypotheses),
    conjunction(Forgram, Scope, [Name], Goal).
condition(Forgram, valid(Name, Formula)) :-
    member(theorem(Name, Formula)-_, Forgram),
    (   subsumes_term(_ implies _, Formula)
    ->  true
    ;   domain_error(implication, Name)
    ).
condition(Forgram, solvable(Name, Goal)) :-
    member(example(Name, Goal)-_, Forgram).

%   The name of a variable's value after an operation whose parameters are Touched.
after(Touched, Before, After) :-
    atom_concat(Before, '_', Changed),
    (   memberchk(Changed, Touched)
    ->  After = Changed
    ;   After = Before
    ).

%   The names of the variables in the head of the one clause of Predicate.
parameters(Forgram, Predicate, Parameters) :-
    (   findall(Head-Names, (member((Head :- _)-Names, Forgram), functor(Head, Predicate, _)),
                [Head-Names]),
        Head =.. [_|Arguments],
        maplist(name_of(Names), Arguments, Parameters)
    ->  true
    ;   existence_error('single clause over named variables', Predicate)
    ).

name_of(Names, Variable, Name) :-
    member(Name=Named, Names),
    Named == Variable.

%   Scope is an open list of Name=Variable, which grows as names are met.
conjunction(Forgram, Scope, [Predicate|Others], Goal) :-
    parameters(Forgram, Predicate, Parameters),
    call_on(Scope, Predicate, Parameters, First),
    (   Others == []
    ->  Goal = First
    ;   Goal = (First & Rest),
        conjunction(Forgram, Scope, Others, Rest)
    ).

call_on(Scope, Predicate, Parameters, Goal) :-
    maplist(variable(Scope), Parameters, Arguments),
    Goal =.. [Predicate|Arguments].

variable(Scope, Name, Variable) :-
    memberchk(Name=Variable, Scope).
