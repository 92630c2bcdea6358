<opsa-mef>
<define-fault-tree name="F">
<define-gate name="T"><gate name="pi"/></define-gate>
<define-basic-event name="pump"><float value="0.1"/></define-basic-event>
</define-fault-tree>
</opsa-mef>
