/** <module> The conditions that a forgram's declarations ask for

  | axiom(A)           | a hypothesis of the initial state                              |
  | initial(S)         | S establishes each invariant                                   |
  | operation(O)       | O keeps each invariant that has a variable which O changes     |
  | enabled(O,G,Ws,Us) | the invariants and the guard G imply that O has a solution     |
  | consequence(C, Is) | the invariants Is imply C, which is then a hypothesis for O    |
  | theorem(T, F)      | F, an implication, holds                                       |
  | example(E, G)      | G has a solution                                               |

Predicates share a variable by giving it the same name in their heads.

Every operation needs an `enabled`. {log} cannot negate "has a solution", so the steps Ws name one:
they give a value to each result of O and to each variable inside it. O's own text must then hold.
Each step has a condition too, so that it cannot hide a guard.

  | take(S, Us)       | S has a solution. It is `X = Term`, `X is Sum`, `diff(A,B,X)` or |
  |                   | `[Key,X] in Relation`, and only X is new                         |
  | have(Name, F, Us) | F holds                                                          |

Beside G, a condition assumes only what its Us lists, or {log} would not finish: invariants, an
earlier `have` by its name, and an earlier `take` by its X.
*/
:- module(conditions,
          [ conditions/2, read_forgram/2, enabling/4, parameters/3, conjunction/4,
            op(980, xfy, implies), op(970, xfy, or), op(950, xfy, &), op(900, fy, neg),
            op(700, xfx, [in, neq, nin])
          ]).

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).

%!  conditions(+File, -Conditions:list) is det.
%   Each condition is valid(Name, Hypotheses implies Conclusion) or solvable(Name, Goal).
conditions(File, Conditions) :-
    read_forgram(File, Forgram),
    findall(Condition, condition(Forgram, Condition), Conditions).

%!  read_forgram(+File, -Forgram:list) is det.
%   Each element is Term-VariableNames. Operators beyond those above need {log} loaded into `user`.
read_forgram(File, Forgram) :-
    setup_call_cleanup(open(File, read, Stream, [encoding(utf8)]),
                       read_terms(Stream, Forgram),
                       close(Stream)).

read_terms(Stream, Terms) :-
    read_term(Stream, Term, [variable_names(Names), module(conditions)]),
    (   Term == end_of_file
    ->  Terms = []
    ;   Terms = [Term-Names|Rest],
        read_terms(Stream, Rest)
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
    member(operation(Operation)-_, Forgram),
    enabling(Forgram, Operation, _, enabling(Guard, Steps, Assumed implies Body)),
    (   member(step(Label, _, Used implies Goal), Steps),
        Goal \== true,
        atomic_list_concat([Operation, enabled, Label], /, Name)
    ;   (Used implies Goal) = (Assumed implies Body),
        atomic_list_concat([Operation, enabled], /, Name)
    ),
    foldl(and, Used, Guard, Hypotheses).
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

%!  enabling(+Forgram, +Operation, -Scope, -Enabling) is det.
%   Enabling is enabling(Guard, Steps, Hypotheses implies Body), over the variables of Scope. Each
%   step is step(Name, Fact, Hypotheses implies Needs), whose Fact may be assumed if Needs is proved.
enabling(Forgram, Operation, Scope, enabling(Guard, Steps, Hypotheses implies Body)) :-
    (   findall(G-Ws-Us-Ns, member(enabled(Operation, G, Ws, Us)-Ns, Forgram),
                [GuardName-Witness-Used-Names])
    ->  true
    ;   existence_error('single `enabled` for the operation', Operation)
    ),
    parameters(Forgram, GuardName, Read),
    (   include(is_result, Read, [])
    ->  conjunction(Forgram, Scope, [GuardName], Guard)
    ;   domain_error('guard on the state before', GuardName)
    ),
    conjunction(Forgram, Scope, [Operation], Call),
    parameters(Forgram, Operation, Parameters),
    exclude(is_result, Parameters, Inputs),
    findall(Name, ( established(Forgram, Invariant),
                    parameters(Forgram, Invariant, State),
                    member(Name, State) ),
            StateNames),
    append(Inputs, StateNames, Before),
    maplist(variable(Scope), Before, Given),
    maplist(share(Scope), Names),
    foldl(step(Forgram, Scope, Names, Guard-Given), Witness, Steps, [], Facts),
    maplist(hypothesis(Forgram, Scope, Facts), Used, Hypotheses),
    unfold(Forgram, Steps, Scope, Call, Body).

is_result(Name) :-
    atom_concat(_, '_', Name).

share(Scope, Name=Variable) :-
    variable(Scope, Name, Variable).

established(Forgram, Name) :-
    member(Declaration, [axiom(Name), invariant(Name), consequence(Name, _)]),
    member(Declaration-_, Forgram).

hypothesis(Forgram, Scope, Facts, Name, Goal) :-
    (   member(Key-Fact, Facts),
        Key == Name
    ->  Goal = Fact
    ;   atom(Name),
        established(Forgram, Name)
    ->  conjunction(Forgram, Scope, [Name], Goal)
    ;   existence_error('invariant or earlier step', Name)
    ).

%   Known holds the variables that have a value. A `take` that said more of one would be a guard.
step(Forgram, Scope, Names, Given, Written, step(Name, Fact, Hypotheses implies Needs),
     Facts, [Key-Fact|Facts]) :-
    Known = Given-Facts,
    (   Written = have(Name, Fact, Used),
        all_known(Fact, Known)
    ->  Key = Name,
        Needs = Fact
    ;   Written = take(Fact, Used),
        copy_term(Fact, Original),
        definition(Fact, Key, From, Needed),
        Fact =@= Original,
        var(Key),
        free_of_var(Key, Known),
        all_known(From, Known),
        name_of(Names, Key, Name)
    ->  foldl(and, Needed, true, Needs)
    ;   domain_error('step that defines one new variable or none', Written-Names)
    ),
    maplist(hypothesis(Forgram, Scope, Facts), Used, Hypotheses).

all_known(Term, Known) :-
    term_variables(Term, Variables),
    forall(member(Variable, Variables), contains_var(Variable, Known)).

and(Formula, Earlier, Both) :-
    (   Earlier == true
    ->  Both = Formula
    ;   Both = (Earlier & Formula)
    ).

%   definition(+Step, -New, -From, -Needed): Step has a solution for New if all of Needed hold.
definition(X = Term, X, Term, Needed) :-
    phrase(term(Term), Needed).
definition(X is Sum, X, Sum, Needed) :-
    phrase(sum(Sum), Needed).
definition(diff(A, B, X), X, A-B, Needed) :-
    phrase((set(A), set(B)), Needed).
definition([Key, X] in Relation, X, Key-Relation, [exists([K, _] in Relation, K = Key)]).

term(Term) --> { var(Term) ; integer(Term) }, !.
term([A, B]) --> !, term(A), term(B).
term(Set) --> set(Set).

set(Set) --> { var(Set) }, !, [set(Set)].
set({}) --> [].
set({Elements}) --> elements(Elements).

elements(Last) --> { var(Last) }, !.
elements((First, Others)) --> !, term(First), elements(Others).
elements(Last / Rest) --> !, term(Last), set(Rest).
elements(Last) --> term(Last).

sum(Number) --> { var(Number) }, !, [integer(Number)].
sum(Number) --> { integer(Number) }, !.
sum(A + B) --> sum(A), sum(B).
sum(A - B) --> sum(A), sum(B).

%   The operation's own text, with the calls in it opened and the steps' values put in. Any other
%   variable in it stays free, which only asks for more.
unfold(Forgram, Steps, Scope, Formula, Unfolded) :-
    (   Formula =.. [Connective, A, B],
        memberchk(Connective, [&, or])
    ->  maplist(unfold(Forgram, Steps, Scope), [A, B], Parts),
        Unfolded =.. [Connective|Parts]
    ;   functor(Formula, Predicate, Arity),
        functor(Head, Predicate, Arity),
        findall((Head :- Text)-Ns, member((Head :- Text)-Ns, Forgram), [(Head :- Body)-Names])
    ->  parameters(Forgram, Predicate, Parameters),
        (   is_set(Parameters)
        ->  Head = Formula
        ;   domain_error('head of distinct variables', Predicate)
        ),
        maplist(fill_in(Steps, Scope, Parameters), Names),
        unfold(Forgram, Steps, Scope, Body, Unfolded)
    ;   sub_term(Binder, Formula),
        compound(Binder),
        functor(Binder, Name, _),
        memberchk(Name, [foreach, exists, forall, nforeach, let, ris])
    ->  % A step's value could take the place of the bound variable.
        domain_error('operation without a quantifier', Name)
    ;   Unfolded = Formula
    ).

fill_in(Steps, Scope, Parameters, Name=Variable) :-
    (   \+ memberchk(Name, Parameters),
        memberchk(step(Name, _, _), Steps)
    ->  variable(Scope, Name, Variable)
    ;   true
    ).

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
