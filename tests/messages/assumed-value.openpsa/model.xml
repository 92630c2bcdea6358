<opsa-mef>
<define-fault-tree name="F">
<define-gate name="T"><and><basic-event name="pump"/><basic-event name="a"/><basic-event name="b"/><basic-event name="c"/></and></define-gate>
<define-basic-event name="pump"><float value="0.1"/></define-basic-event>
</define-fault-tree>
<define-CCF-group name="G" model="MGL">
<members><basic-event name="a"/><basic-event name="b"/><basic-event name="c"/></members>
<distribution><float value="0.1"/></distribution>
<factor level="2"><float value="0.1"/></factor>
</define-CCF-group>
</opsa-mef>
