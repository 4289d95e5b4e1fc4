/** <module> Asks {log} about each condition of a forgram, and prints a row for it

Run as `swipl -g verdicts:main verdicts.pl -- SETLOG_FOLDER FORGRAM`.
*/
:- module(verdicts, []).

:- use_module(conditions).

%   A count of Prolog inferences, not of seconds, so that a busy machine gives the same verdict.
inference_limit(50_000_000).

main :-
    current_prolog_flag(argv, [Folder, File]),
    file_base_name(File, Base),
    file_name_extension(Forgram, _, Base),
    load_setlog(Folder),
    printed_by(setlog:setlog_consult(File), Complaints),
    conditions(File, Conditions),
    (   Complaints \== ""
    ->  row(failed, [Forgram], Complaints)
    ;   Conditions == []
    ->  row(failed, [Forgram], "no conditions found")
    ;   forall(member(Condition, Conditions), report(Forgram, Condition))
    ).

%   {log} looks for its own parts in the working directory, and greets on standard output.
load_setlog(Folder) :-
    working_directory(_, Folder),
    printed_by(user:use_module('./setlog.pl'), _).

report(Forgram, Condition) :-
    arg(1, Condition, Name),
    verdict(Condition, Status, Detail),
    row(Status, [Forgram, Name], Detail).

row(Status, Path, Detail) :-
    atomic_list_concat([setlog|Path], /, Name),
    format("~w\t~w\t~w~n", [Status, Name, Detail]),
    flush_output.

%!  verdict(+Condition, -Status:atom, -Detail:string) is det.
%   An implication is proved when its negation has no solution and its hypotheses have one.
verdict(valid(_, Hypotheses implies Conclusion), Status, Detail) :-
    ask(neg(Hypotheses implies Conclusion), Refutation),
    (   Refutation = no(Inferences)
    ->  ask(Hypotheses, Witness),
        (   Witness = yes
        ->  Status = proved,
            format(string(Detail), "{log}, ~d inferences", [Inferences])
        ;   Witness = no(_)
        ->  Status = failed, Detail = "the hypotheses contradict each other"
        ;   Witness = unsure(Status, Reason),
            string_concat("seeking a solution of the hypotheses: ", Reason, Detail)
        )
    ;   Refutation = yes
    ->  Status = failed, Detail = "{log} found a counterexample"
    ;   Refutation = unsure(Status, Detail)
    ).
verdict(solvable(_, Goal), Status, Detail) :-
    ask(Goal, Answer),
    (   Answer = yes
    ->  Status = tested, Detail = "{log} found a solution"
    ;   Answer = no(_)
    ->  Status = failed, Detail = "{log} found no solution"
    ;   Answer = unsure(Status, Detail)
    ).

%!  ask(+Goal, -Answer) is det.
%   Answer is `yes`, no(Inferences) or unsure(Status, Reason). Whatever {log} prints voids its
%   answer: after "using unsafe negation", a false condition looks just like a true one.
ask(Goal, Answer) :-
    inference_limit(Limit),
    % {log} gives each warning once, unless this is taken back.
    retractall(setlog:nowarning),
    statistics(inferences, Start),
    printed_by(solve(Goal, Limit, Result), Printed),
    statistics(inferences, End),
    Used is End - Start,
    (   Printed \== ""
    ->  Answer = unsure(failed, Printed)
    ;   Used >= Limit
    ->  format(string(Reason), "no answer in ~d inferences", [Limit]),
        Answer = unsure(open, Reason)
    ;   Result == success
    ->  Answer = yes
    ;   Result == failure
    ->  Answer = no(Used)
    ;   format(string(Reason), "{log} answered ~q", [Result]),
        Answer = unsure(failed, Reason)
    ).

solve(Goal, Limit, Result) :-
    copy_term(Goal, Fresh),
    (   catch(call_with_inference_limit(setlog:setlog(Fresh, _, Result), Limit, _), Result, true)
    ->  true
    ;   Result = failure
    ).

%   Runs Goal once. Text is what it printed, on one line.
printed_by(Goal, Text) :-
    with_output_to(string(Output), Goal),
    normalize_space(string(Text), Output).
