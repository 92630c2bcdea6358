<?xml version="1.0" encoding="UTF-8"?>
<opsa-mef name="m">
  <define-fault-tree name="T">
    <label>Top</label>
    <define-gate name="T">
      <label>Top</label>
      <or>
        <basic-event name="a"/>
        <basic-event name="b"/>
      </or>
    </define-gate>
  </define-fault-tree>
  <model-data>
    <define-basic-event name="a">
      <float value="0.1"/>
    </define-basic-event>
    <define-basic-event name="b">
      <float value="0.2"/>
    </define-basic-event>
  </model-data>
</opsa-mef>
