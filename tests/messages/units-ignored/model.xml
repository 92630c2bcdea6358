<opsa-mef>
  <define-fault-tree name="Plant">
    <define-gate name="T"><basic-event name="pump"/></define-gate>
    <define-basic-event name="pump">
      <exponential><parameter name="rate"/><float value="10"/></exponential>
    </define-basic-event>
    <define-parameter name="rate" unit="years-1"><float value="0.01"/></define-parameter>
  </define-fault-tree>
</opsa-mef>
