<opsa-mef>
<define-fault-tree name="F">
<define-gate name="T"><basic-event name="pump"/></define-gate>
<define-basic-event name="pump">
<attributes><attribute name="fdsl-form" value="loguniform"/></attributes>
<float value="0.1"/></define-basic-event>
</define-fault-tree>
</opsa-mef>
