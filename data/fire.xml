<?xml version="1.0" encoding="UTF-8"?>
<!-- A fire starts in a store room. The sprinklers may put it out; if not, the alarm may call the brigade. The numbers are made up. -->
<opsa-mef name="Fire">
  <define-initiating-event name="Fire" event-tree="Response"/>
  <define-event-tree name="Response">
    <define-functional-event name="Sprinklers"/>
    <define-functional-event name="Alarm"/>
    <define-sequence name="PutOut"><label>The sprinklers put the fire out</label></define-sequence>
    <define-sequence name="RoomLost"><label>The brigade saves the building</label></define-sequence>
    <define-sequence name="BuildingLost"><label>Nobody comes in time</label></define-sequence>
    <initial-state>
      <fork functional-event="Sprinklers">
        <path state="works">
          <collect-formula><not><gate name="NoWater"/></not></collect-formula>
          <sequence name="PutOut"/>
        </path>
        <path state="fails">
          <collect-formula><gate name="NoWater"/></collect-formula>
          <fork functional-event="Alarm">
            <path state="works">
              <collect-formula><not><gate name="NoAlarm"/></not></collect-formula>
              <sequence name="RoomLost"/>
            </path>
            <path state="fails">
              <collect-formula><gate name="NoAlarm"/></collect-formula>
              <sequence name="BuildingLost"/>
            </path>
          </fork>
        </path>
      </fork>
    </initial-state>
  </define-event-tree>

  <!-- Both systems need power, so they do not fail independently. -->
  <define-fault-tree name="Systems">
    <define-gate name="NoWater">
      <or><basic-event name="Power"/><basic-event name="Pump"/></or>
    </define-gate>
    <define-gate name="NoAlarm">
      <or><basic-event name="Power"/><basic-event name="Detector"/></or>
    </define-gate>
  </define-fault-tree>

  <model-data>
    <define-basic-event name="Power"><label>Mains lost</label><float value="0.001"/></define-basic-event>
    <define-basic-event name="Pump"><label>Fails to start</label><float value="0.02"/></define-basic-event>
    <define-basic-event name="Detector"><label>Misses the smoke</label><float value="0.01"/></define-basic-event>
  </model-data>
</opsa-mef>
