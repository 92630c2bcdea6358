<opsa-mef>
<define-fault-tree name="F">
<define-gate name="T"><basic-event name="pump"/></define-gate>
<define-basic-event name="pump"><histogram/></define-basic-event>
</define-fault-tree>
</opsa-mef>
