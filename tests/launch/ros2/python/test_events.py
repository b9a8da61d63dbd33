def order(py, body):
    return [(process["name"], process.get("on")) for process in py.processes(body)]


def test_timers_run_after_all_else_in_the_order_of_firing(py):
    timers = "TimerAction(period=2.0, actions=[N('late')]), TimerAction(period=V('t'), actions=[N('early')])"
    assert py.names(f"[{timers}, N('now')]", args={"t": "1"}) == ["now", "early", "late"]
    assert "float" in py.error("[TimerAction(period=2, actions=[])]").message


def test_the_first_handler_whose_target_has_started_runs_next(py):
    body = """
        a, b, never = N('a'), N('b'), N('never', condition=IfCondition('0'))
        exit_of = lambda target, then: RegisterEventHandler(OnProcessExit(target_action=target, on_exit=then))
        start = RegisterEventHandler(OnProcessStart(target_action=a, on_start=[TimerAction(period=1.0, actions=[b])]))
        after_a = exit_of(a, lambda event, context: N(f'code{event.returncode}'))
        [exit_of(never, [N('lost')]), exit_of(b, N('c')), start, after_a, a]
    """
    assert order(py, body) == [("a", None), ("b", "OnProcessStart"), ("c", "OnProcessExit"), ("code0", "OnProcessExit")]


def test_a_handler_sees_the_state_at_its_event_and_not_that_of_its_group(py):
    [_, second] = py.processes("[GroupAction([PushRosNamespace('ns'), N('a', on_exit=[N('b')])])]")
    assert (second["name"], second["namespace"], second["on"]) == ("b", None, "OnProcessExit")


def test_the_other_handlers(py):
    body = """
        from launch_ros.event_handlers import OnStateTransition
        log, node = LogInfo(msg='hi'), LifecycleNode(package='p', executable='e', name='n', namespace='')
        failing = OnShutdown(on_shutdown=[OpaqueFunction(function=lambda _: os.remove('absent')), N('lost')])
        handlers = [failing, OnShutdown(on_shutdown=[N('last')])]
        handlers += [OnExecutionComplete(target_action=log, on_completion=[N('done')])]
        handlers += [OnStateTransition(target_lifecycle_node=node, goal_state='active', entities=[N('active')])]
        [*map(RegisterEventHandler, handlers), log, node]
    """
    assert order(py, body)[1:] == [
        ("done", "OnExecutionComplete"),
        ("active", "OnStateTransition"),
        ("last", "OnShutdown"),
    ]


def test_a_handler_that_is_not_run_gets_a_note(py):
    plan = py.plan("[RegisterEventHandler(OnProcessIO(on_stdout=lambda event: N('lost'))), N('n')]")
    assert [process.name for process in plan.processes()] == ["n"]
    assert [(it.severity, it.name) for it in plan.warnings] == [("note", "python-not-followed")]
